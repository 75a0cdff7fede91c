"""Lesson 03. The newsvendor: snowboard pants."""
