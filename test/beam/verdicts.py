"""Prints real Beam's verdict on each test of the pipeline files that are named, as JSON."""

import json
import logging
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

import yaml
from apache_beam.options.pipeline_options import PipelineOptions
from apache_beam.utils.subprocess_server import SubprocessServer
from apache_beam.yaml import yaml_testing, yaml_transform
from apache_beam.yaml.yaml_utils import SafeLineLoader

HERE = Path(__file__).resolve().parent
JARS = HERE.parent.parent / ".jars/beam"
SERVICE = "org.apache.beam.sdk.expansion.service.ExpansionService"


def build_sql_service(folder):
    """Beam's own jar for this holds every connector. This one only points at the few jars that SQL needs."""
    sources = ["-proc:none", "-nowarn", "-cp", f"{JARS}/*", "-d", folder, HERE / "SqlRegistrar.java"]
    subprocess.run(["javac", *sources], check=True, capture_output=True)
    line = "Class-Path: " + " ".join(jar.as_uri() for jar in sorted(JARS.glob("*.jar")))
    wrapped = "\n ".join(line[at : at + 70] for at in range(0, len(line), 70))
    with zipfile.ZipFile(folder / "service.jar", "w") as jar:
        jar.writestr("META-INF/MANIFEST.MF", f"Manifest-Version: 1.0\nMain-Class: {SERVICE}\n{wrapped}\n")
        jar.writestr("META-INF/services/org.apache.beam.sdk.expansion.ExternalTransformRegistrar", "SqlRegistrar\n")
        for compiled in folder.glob("*.class"):
            jar.write(compiled, compiled.name)
    return str(folder / "service.jar")


def verdicts_of(path, flags):
    text = yaml_transform.expand_jinja(path.read_text(), {}, [str(path.parent)])
    for index in range(len(yaml.safe_load(text)["tests"])):
        # Beam changes what it is given, so each test reads the file anew.
        spec = yaml.load(text, Loader=SafeLineLoader)
        options = PipelineOptions(
            flags, pickle_library="cloudpickle", **SafeLineLoader.strip_metadata(spec.get("options", {}))
        )
        try:
            yaml_testing.run_test(spec, spec["tests"][index], options)
            yield "pass"
        except Exception as error:
            yield f"fail: {str(error).strip()[-900:]}"


def main(paths):
    logging.disable(logging.CRITICAL)
    with tempfile.TemporaryDirectory() as folder, SubprocessServer.cache_subprocesses():
        services = {"sdks:java:extensions:sql:expansion-service:shadowJar": build_sql_service(Path(folder))}
        # The default runner would be downloaded.
        flags = ["--runner=FnApiRunner", f"--beam_services={json.dumps(services)}"]
        print(json.dumps({path: list(verdicts_of(Path(path), flags)) for path in paths}))


main(sys.argv[1:])
