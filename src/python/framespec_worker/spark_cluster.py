"""Starts a local Spark, or reaches a Spark Connect server, and opens a session of its own for each scenario."""

from __future__ import annotations

import os
import shutil
from pathlib import Path
from typing import Any

from .mistakes import mistake, require

# Settings that keep the scratch namespace and our literals safe, wherever Spark runs.
EVERYWHERE = {"spark.sql.variable.substitute": "false", "spark.sql.legacy.createHiveTableByDefault": "false"}

# A few rows need no parallel tasks and no generated code, and both cost more than the query.
FOR_TINY_DATA = {
    "spark.master": "local[*]",
    "spark.driver.host": "127.0.0.1",
    "spark.driver.bindAddress": "127.0.0.1",
    "spark.driver.extraJavaOptions": "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC",
    "spark.sql.shuffle.partitions": "1",
    "spark.default.parallelism": "1",
    "spark.sql.adaptive.enabled": "false",
    "spark.sql.codegen.wholeStage": "false",
    "spark.sql.codegen.factoryMode": "NO_CODEGEN",
    "spark.sql.artifact.isolation.enabled": "false",
    "spark.shuffle.compress": "false",
    "spark.broadcast.compress": "false",
}
FOR_LARGE_DATA = {
    "spark.sql.shuffle.partitions": str(os.cpu_count() or 1),
    "spark.sql.codegen.wholeStage": "true",
    "spark.sql.codegen.factoryMode": "FALLBACK",
}
QUIET = {
    "spark.app.name": "Framespec",
    "spark.ui.enabled": "false",
    "spark.ui.showConsoleProgress": "false",
    "spark.log.level": "OFF",
    "spark.python.sql.dataFrameDebugging.enabled": "false",
}


class LocalSpark:
    def __init__(self, folder: str, config: dict[str, str]) -> None:
        require("Spark", "pyspark", "pyarrow")
        _require_java()
        is_local = config.get("spark.master", "local").startswith("local")
        places = {"spark.sql.warehouse.dir": Path(folder, "warehouse").as_uri(), "spark.local.dir": folder}
        self._config = {**QUIET, **EVERYWHERE, **({**FOR_TINY_DATA, **places} if is_local else {}), **config}
        self.for_large_data = {key: value for key, value in FOR_LARGE_DATA.items() if is_local and key not in config}
        if is_local:
            os.environ["SPARK_LOCAL_IP"] = "127.0.0.1"
        self._root = self._start()

    def new_session(self) -> Any:
        # The user's code may have stopped it.
        if self._root.sparkContext._jsc is None:
            self._root = self._start()
        return self._root.newSession()

    def activate(self, session: Any) -> None:
        """Makes it the session that getOrCreate() and getActiveSession() give to the user's code."""
        type(session)._instantiatedSession = type(session)._activeSession = session
        session._jvm.SparkSession.setActiveSession(session._jsparkSession)

    def interrupt(self, session: Any) -> None:
        session.sparkContext.cancelAllJobs()

    def release(self, session: Any) -> None:
        session.catalog.clearCache()

    def _start(self) -> Any:
        from pyspark.sql import SparkSession

        builder = SparkSession.Builder()
        for key, value in self._config.items():
            builder = builder.config(key, value)
        session = builder.getOrCreate()
        # The first query loads most of Spark, which is part of its start.
        session.sql("select id, count(*) from range(2) join range(2) using (id) group by id").collect()
        return session


class RemoteSpark:
    def __init__(self, remote: str, config: dict[str, str]) -> None:
        require("Spark Connect", "pyspark", "pyarrow", "pandas", "grpc", "grpc_status")
        # With this, pyspark.sql.functions builds plans for the server.
        os.environ["SPARK_CONNECT_MODE_ENABLED"] = "1"
        import pyspark.sql.connect.session  # noqa: F401 - its import is part of the start

        self._remote, self._config = remote, {**EVERYWHERE, **config}
        self.for_large_data: dict[str, str] = {}

    def new_session(self) -> Any:
        from pyspark.sql.connect.session import SparkSession

        session = SparkSession(self._remote)
        _limit_retries(session.client)
        for key, value in self._config.items():
            session.conf.set(key, value)
        return session

    def activate(self, session: Any) -> None:
        type(session)._default_session = type(session)._active_session.session = session
        from pyspark.sql import SparkSession

        # The builder would otherwise start a local Spark, or a session outside the scratch namespace.
        SparkSession.Builder.getOrCreate = lambda _: session  # type: ignore[method-assign,assignment]

    def interrupt(self, session: Any) -> None:
        session.interruptAll()

    def release(self, session: Any) -> None:
        session.stop()


def _limit_retries(client: Any) -> None:
    """By default the client tries an unreachable server for ten minutes."""
    if hasattr(client, "set_retry_policies"):
        from pyspark.sql.connect.client.retries import DefaultPolicy

        client.set_retry_policies([DefaultPolicy(max_retries=3)])
    else:
        client._retry_policy.update(max_retries=3)


def _require_java() -> None:
    home = os.environ.get("JAVA_HOME")
    if shutil.which("java", path=os.path.join(home, "bin") if home else None):
        return
    cause = f"JAVA_HOME is {home}, which has no bin/java" if home else 'there is no "java" on the PATH'
    raise mistake(
        f"A local Spark needs Java 17, and {cause}. Install it with one of:\n\n"
        "    sudo apt-get install openjdk-17-jre-headless\n    brew install openjdk@17\n\n"
        'Or name a Spark Connect server with the setting "sparkRemote".'
    )
