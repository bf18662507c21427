"""Drawings of a constraint graph, as DOT, Mermaid and SVG."""
