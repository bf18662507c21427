"""One interface to reasoning, `reasoner.Reasoner`, with the layers behind the protocol `layer.Layer`."""
