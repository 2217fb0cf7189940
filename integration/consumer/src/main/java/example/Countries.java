package example;

import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.primecube.Cubes;

/** Prints each country's sales, from the model that its argument names. */
public final class Countries {
    private Countries() {}

    public static void main(String[] arguments) {
        SparkSession spark = SparkSession.builder()
                .master("local[*]")
                .config("spark.driver.host", "127.0.0.1")
                .config("spark.ui.enabled", "false")
                .getOrCreate();
        try (Cubes cubes = Cubes.load(spark, arguments[0])) {
            for (Row row : cubes.cube("Sales").by("Location.Country").toDataset().collectAsList()) {
                System.out.println(row.mkString(","));
            }
        } finally {
            spark.stop();
        }
    }
}
