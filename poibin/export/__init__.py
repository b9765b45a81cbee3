"""Answers written out as text, HTML, SVG and CSV, without Panel or Bokeh."""
