"""The Python side of Framespec. It imports no package until a request needs it."""
