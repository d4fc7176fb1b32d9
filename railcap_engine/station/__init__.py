"""Station capacity: parks, lead tracks, humps and the day's logs."""
