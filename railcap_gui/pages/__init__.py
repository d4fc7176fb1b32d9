"""The pages of the window, one folder a subject.

`registry` lists them. `page` is their base class, and `tabbed_page` that of a page of tabs.
`live_result` keeps a slow result in step with the edits.
"""
