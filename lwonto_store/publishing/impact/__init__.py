"""What a new release breaks for those who use the old one, and their work under the new names."""
