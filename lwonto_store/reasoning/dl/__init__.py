"""The layer of full OWL 2 DL, and the two engines that it runs."""
