"""Plots drawn on the server as SVG, which the pages and the PDF share."""
