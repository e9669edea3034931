"""What can go wrong with stored things, beside bad input."""


class CatalogError(Exception):
    """Its message is fit to show to the user."""


class NotFoundError(CatalogError):
    pass


class ConflictError(CatalogError):
    """The request is sound, but what is stored now rules it out."""


class StaleError(ConflictError):
    """Somebody else changed the thing after the caller read it."""


class UnusableDatabaseError(CatalogError):
    pass


class ThrottledError(CatalogError):
    def __init__(self, seconds: int) -> None:
        super().__init__(f"Too many failed sign-ins. Try again in {seconds} seconds.")
        self.seconds = seconds


class DamagedDatabaseError(UnusableDatabaseError):
    def __init__(self, cause: str) -> None:
        super().__init__(
            f"The database is damaged: {cause}. Restore a backup with `clutchwright db restore`."
        )


class BusyError(UnusableDatabaseError):
    """A writer did not get its turn. Nothing was written."""

    seconds = 5

    def __init__(self) -> None:
        super().__init__("The database is busy with another change. Try again shortly.")
