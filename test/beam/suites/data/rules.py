LIMIT = 2


def is_long(row):
    return len(row.word) > LIMIT
