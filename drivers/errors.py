"""The two ways in which a driver can fail."""


class BadInputError(ValueError):
    """A file, profile or setting that the user gave cannot be used."""


class InstrumentError(Exception):
    """An instrument gave no valid answer. The message names the likely cause."""
