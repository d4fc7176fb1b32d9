"""What stands around the page on show.

page_list, page_marks, icons    the pages in groups; empty, complete or faulty; the drawings
working_drawer                  the side drawer that holds the working
problems_panel, status_bar      what is wrong; the last message and the running jobs
scenario_bar, scenario_problems where edits go, and what is wrong, while a scenario is on show
"""
