"""The course as a static site: Sphinx, with MyST-NB for notebooks and MathJax for formulas."""
