from pyspark.sql import DataFrame, Window
from pyspark.sql import functions as F


def frost_spells(nights: DataFrame) -> DataFrame:
    """Each run of frosty nights on consecutive days, for each orchard."""
    in_order = Window.partitionBy("orchard").orderBy("day")
    frosty = nights.where(F.col("low") < 0)
    # Within a run, the day and the row number rise together, so their difference names the run.
    runs = frosty.withColumn("run", F.date_sub("day", F.row_number().over(in_order)))
    return (
        runs.groupBy("orchard", "run")
        .agg(F.min("day").alias("first_day"), F.count("*").alias("nights"), F.min("low").alias("coldest"))
        .drop("run")
    )
