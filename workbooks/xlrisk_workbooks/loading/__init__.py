"""Turns the user's files into a study's data, with a record of what was read and how.

A `Sources` says which files to read; the buttons read one from the workbook, and the command line
builds one. A study declares its inputs (`declaration`) and asks a `Loader` for them. The loader's
`FileReader` reads the files, and its `Recorder` gives the Sources of the new workbook. Nothing here
knows of the layout kit, which builds on this package.
"""
