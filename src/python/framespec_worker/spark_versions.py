"""What Spark 4 has a public way to do, and 3.5, which will not change any more, has only a private one for."""

from __future__ import annotations

import importlib
from typing import Any


def frame_from_arrow(spark: Any, table: Any) -> Any:
    from pyspark.sql.pandas.types import from_arrow_schema

    schema = from_arrow_schema(table.schema, prefer_timestamp_ntz=True)
    frame_class = type(spark.range(0))
    if hasattr(frame_class, "toArrow"):
        return spark.createDataFrame(table, schema)
    if _is_remote(spark):
        plan = importlib.import_module("pyspark.sql.connect.plan").LocalRelation(table, schema=schema.json())
        return frame_class.withPlan(plan, spark)
    serializer = importlib.import_module("pyspark.sql.pandas.serializers").ArrowStreamSerializer()
    helpers = spark._jvm.PythonSQLUtils
    batches = spark._sc._serialize_to_jvm(
        table.to_batches(), serializer, helpers.readArrowStreamFromFile, spark._jvm.ArrowIteratorServer
    )
    return frame_class(helpers.toDataFrame(batches, schema.json(), spark._jsparkSession), spark)


def arrow_from_frame(frame: Any) -> Any:
    import pyarrow as pa
    from pyspark.sql.pandas.types import to_arrow_schema

    spark = frame.sparkSession
    if hasattr(type(frame), "toArrow"):
        return frame.toArrow()
    if _is_remote(spark):
        return spark.client.to_table(frame._plan.to_proto(spark.client))[0]
    batches = frame._collect_as_arrow()
    return pa.Table.from_batches(batches) if batches else to_arrow_schema(frame.schema).empty_table()


def materialised(frame: Any, spare_name: str) -> Any:
    """The same rows in the same order, worked out once. Spark Connect 3.5 can do that only with a table."""
    try:
        return frame.localCheckpoint()
    except NotImplementedError:
        frame.coalesce(1).write.saveAsTable(spare_name)
        return frame.sparkSession.table(spare_name)


def _is_remote(spark: Any) -> bool:
    return ".connect." in type(spark).__module__
