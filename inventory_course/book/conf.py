"""Sphinx's settings for the book."""

project = html_title = "Inventory control under uncertain demand"
language = "en"
extensions = [
    "myst_nb",
    "sphinx.ext.autodoc",
    "sphinx.ext.githubpages",
    "inventory_course.book.links",
]

# Markdown as JupyterLab reads it. The notebooks have been run already.
myst_enable_extensions = ["dollarmath", "amsmath", "html_image", "strikethrough"]
myst_dmath_double_inline = True
myst_dmath_allow_labels = False
myst_all_links_external = True  # They are left for links.py.
smartquotes = False
nb_execution_mode = "off"
nb_merge_streams = True
nb_code_prompt_show = "Show the set-up code"
nb_code_prompt_hide = "Hide the set-up code"
nb_render_markdown_format = "myst"
nb_render_text_lexer = "none"
suppress_warnings = ["myst.header", "myst.strikethrough", "misc.highlighting_failure"]

mathjax_path = "mathjax/es5/tex-chtml-full.js"
mathjax3_config = {"options": {"enableMenu": False}}  # The menu's extras come from the network.

add_module_names = False
autodoc_member_order = "bysource"
autodoc_typehints = "none"
autodoc_preserve_defaults = True
toc_object_entries_show_parents = "hide"

html_theme = "furo"
html_static_path = ["static"]
html_css_files = ["book.css"]
html_js_files = ["book.js"]
html_copy_source = False
html_show_copyright = False
html_use_index = False
html_domain_indices = False
