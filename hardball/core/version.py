"""The release number, which every file we write records."""

VERSION = "0.3.0"
