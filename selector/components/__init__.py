"""The stand-alone analyses: the request and the result of each."""
