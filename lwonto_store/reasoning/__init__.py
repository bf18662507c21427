"""The protocol `layer.Layer`, and the layers of reasoning that implement it on this machine."""
