import java.util.Map;
import org.apache.beam.sdk.expansion.ExternalTransformRegistrar;
import org.apache.beam.sdk.extensions.sql.SqlTransform;
import org.apache.beam.sdk.transforms.ExternalTransformBuilder;
import org.apache.beam.sdk.transforms.PTransform;
import org.apache.beam.sdk.values.PCollection;
import org.apache.beam.sdk.values.PInput;
import org.apache.beam.sdk.values.Row;

/** Offers Beam's own SqlTransform to Python, under the name by which Beam YAML asks for it. */
public class SqlRegistrar implements ExternalTransformRegistrar {
  @Override
  public Map<String, Class<? extends ExternalTransformBuilder<?, ?, ?>>> knownBuilders() {
    return Map.of("beam:external:java:sql:v1", Builder.class);
  }

  public static class Config {
    String text;

    public void setQuery(String query) {
      text = query;
    }
  }

  public static class Builder implements ExternalTransformBuilder<Config, PInput, PCollection<Row>> {
    @Override
    public PTransform<PInput, PCollection<Row>> buildExternal(Config config) {
      return SqlTransform.query(config.text);
    }
  }
}
