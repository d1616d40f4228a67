NAME = "job"
