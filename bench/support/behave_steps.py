"""The usual way to test Spark from Gherkin: behave, with one default PySpark session for the whole run."""

from typing import Any

from behave import given, then, when
from pyspark.sql import DataFrame, SparkSession

spark = SparkSession.builder.getOrCreate()


def frame_of(table: Any) -> DataFrame:
    columns = [heading.split(":") for heading in table.headings]
    rows = [[int(cell) if kind == "Int" else cell for cell, (_, kind) in zip(row, columns)] for row in table]
    return spark.createDataFrame(rows, ", ".join(" ".join(column) for column in columns))


@given('a table called "{name}" containing')
def create(context: Any, name: str) -> None:
    frame_of(context.table).createOrReplaceTempView(name)


@when('I execute the following SQL into table "{name}"')
def execute(context: Any, name: str) -> None:
    spark.sql(context.text).createOrReplaceTempView(name)


@then('the table "{name}" contains')
def check(context: Any, name: str) -> None:
    actual = sorted([str(value) for value in row] for row in spark.table(name).collect())
    assert actual == sorted(row.cells for row in context.table)
