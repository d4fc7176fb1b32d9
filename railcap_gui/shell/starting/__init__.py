"""The screens before the pages.

`start_page` is the first. `new_project` asks the few things that a verdict needs, and
`first_answers` puts them into the project.
"""
