"""Helpers, fixtures and pytest plug-ins that the tests share."""
