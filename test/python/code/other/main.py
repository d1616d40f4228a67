from helpers import NAME


def label(t):
    return t.assign(name=NAME)
