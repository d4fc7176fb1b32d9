"""The Scenarios page.

`page` holds the tabs, among them `comparison_tab` and `plan_tab`. Both show a `measure_list`, whose
measures are edited in `measure_dialog`, made of `measure_editors`.
"""
