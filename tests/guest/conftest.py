def pytest_collection_modifyitems(items):
    """Drops a test for the cards that its `only_on` leaves out."""
    def fits(item):
        cards = getattr(getattr(item, "function", None), "cards", None)
        return not cards or item.callspec.params["guest"] in cards

    items[:] = filter(fits, items)
