"""The Stations page.

`page` shows the station chosen in `station_bar`. `variant_switches` ticks operations on and off,
`actual_dialog` takes figures from the logs, and `name_dialog` asks for a name.
"""
