"""behave with one default PySpark session for the whole run, and the assertion that PySpark's testing guide uses."""

from typing import Any

from behave import given, then, when
from pyspark.sql import DataFrame, Row, SparkSession
from pyspark.testing import assertDataFrameEqual

spark = SparkSession.builder.getOrCreate()


def rows_of(table: Any) -> list[tuple[object, ...]]:
    is_text = [heading.endswith(":String") for heading in table.headings]
    return [tuple(cell if text else int(cell) for cell, text in zip(row, is_text)) for row in table]


def frame_of(table: Any) -> DataFrame:
    return spark.createDataFrame(rows_of(table), ", ".join(heading.replace(":", " ") for heading in table.headings))


@given('a table called "{name}" containing')
def create(context: Any, name: str) -> None:
    frame_of(context.table).createOrReplaceTempView(name)


@when('I execute the following SQL into table "{name}"')
def execute(context: Any, name: str) -> None:
    spark.sql(context.text).createOrReplaceTempView(name)


@then('the table "{name}" contains')
def check(context: Any, name: str) -> None:
    # A list of rows, as a second frame would cost Spark another job.
    row = Row(*(heading.split(":")[0] for heading in context.table.headings))
    assertDataFrameEqual(spark.table(name), [row(*values) for values in rows_of(context.table)])
