"""Answers by routes that share nothing with the library."""
