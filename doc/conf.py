"""Sphinx settings for the manual."""

project = "vacation-queues"
root_doc = "vacation-queues"
highlight_language = "cpp"
html_show_copyright = False
