package org.primecube.io.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.primecube.io.Fixtures.lines;
import static org.primecube.io.Fixtures.open;
import static org.primecube.io.Fixtures.read;
import static org.primecube.io.Fixtures.save;
import static org.primecube.io.Fixtures.source;

import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.primecube.DataException;
import org.primecube.DefinitionException;
import org.primecube.TestSpark;
import org.primecube.io.scan.SourceTable;
import org.primecube.io.schema.ColumnNotes;
import org.primecube.io.source.Sources;
import org.primecube.model.ModelReader;
import org.primecube.model.Source;

class WorkbookSourceTest {
    @TempDir
    Path folder;

    @Test
    void readsCellsAsTheSheetShowsThem() throws IOException {
        Dataset<Row> rows = read(workbook(book -> {
            book.newWorksheet("empty");
            Worksheet sheet = book.newWorksheet("sales");
            sheet.value(0, 0, "Sales in 2024");
            put(sheet, 2, " City ", "price", "day", "at", "zip");
            put(sheet, 3, "NA", new BigDecimal("19.989999999999998"));
            sheet.value(3, 2, LocalDate.of(2024, 3, 4));
            sheet.style(3, 2).format("dd/mm/yyyy").set();
            sheet.value(3, 3, LocalDateTime.of(2024, 3, 4, 10, 30, 1));
            sheet.style(3, 3).format("yyyy-mm-dd hh:mm").set();
            sheet.value(3, 4, 1103);
            sheet.style(3, 4).format("00000").set();
            put(sheet, 5, "Zürich", "7.5");
            put(sheet, 6, "Bern", 2);
            sheet.style(6, 1).format("[Red]0.00 \"days\"").set();
        }));
        assertThat(rows.columns()).containsExactly("City", "price", "day", "at", "zip");
        assertThat(lines(rows))
                .containsExactly(
                        "NA|19.99|2024-03-04|2024-03-04T10:30:01|01103",
                        "Zürich|7.50|null|null|null",
                        "Bern|2.00|null|null|null");
    }

    @Test
    void asksWhichOfTwoLikeSheets() throws IOException {
        Path file = workbook(book -> List.of("north", "south").forEach(name -> {
            Worksheet sheet = book.newWorksheet(name);
            put(sheet, 0, "region", "n");
            put(sheet, 1, name, 1);
        }));
        assertThatThrownBy(() -> read(file))
                .isInstanceOf(DataException.class)
                .hasMessageContainingAll("'south'", "{sheet:");
        assertThat(lines(open(source(file, "sheet=South")).rows())).containsExactly("south|1");
        assertThatThrownBy(() -> open(source(file, "sheet=suoth")))
                .isInstanceOf(DefinitionException.class)
                .hasMessageContaining("'south'");
    }

    @Test
    void prefersNoSheetForAColumnThatIsNamedLikeAMeasure() throws IOException {
        Path file = workbook(book -> {
            Worksheet facts = book.newWorksheet("facts");
            put(facts, 0, "shop", "amount");
            put(facts, 1, "a", 1);
            put(facts, 2, "b", 2);
            Worksheet best = book.newWorksheet("best");
            put(best, 0, "shop", "amount", "sales");
            put(best, 1, "b", 2, 2);
        });
        String model = """
                cubes:
                  Sales:
                    source: sales.xlsx
                    dimensions: {Shop: shop}
                    measures: {sales: sum(amount), twice: 2 * sales}
                """;
        Source source = ModelReader.read("model", model, path -> file.toString(), Map.of())
                .cubes()
                .get(0)
                .source();
        List<String> warnings = new ArrayList<>();
        assertThat(lines(new Sources(TestSpark.session(), Map.of(), warnings::add)
                        .open(source)
                        .rows()))
                .containsExactly("a|1", "b|2");
        assertThat(warnings).singleElement().asString().contains("'facts' and 'best'", "only the first");
    }

    @Test
    void neverTakesAFormulaWithNoResultForNull() throws IOException {
        SourceTable table = open(source(workbook(book -> {
            Worksheet sheet = book.newWorksheet("sales");
            put(sheet, 0, "city", "n");
            put(sheet, 1, "Bern", 1);
            put(sheet, 2, "Basel");
            sheet.formula(2, 1, "B2*2");
        })));
        assertThatThrownBy(() -> table.notes().check("n", ColumnNotes.Need.NUMBERS))
                .hasMessageContaining("sheet 'sales', row 3: '=B2*2'");
    }

    @Test
    void namesAFileThatIsNoWorkbook() throws IOException {
        Path file = save(folder.resolve("sales.xlsx"), "a,b\n1,2\n");
        assertThatThrownBy(() -> read(file)).isInstanceOf(DataException.class).hasMessageContaining(file + "' as xlsx");
    }

    private static void put(Worksheet sheet, int row, Object... cells) {
        for (int column = 0; column < cells.length; column++) {
            if (cells[column] instanceof Number number) {
                sheet.value(row, column, number);
            } else {
                sheet.value(row, column, (String) cells[column]);
            }
        }
    }

    private Path workbook(Consumer<Workbook> fill) throws IOException {
        Path file = folder.resolve("sales.xlsx");
        try (OutputStream output = Files.newOutputStream(file);
                Workbook book = new Workbook(output, "test", "1.0")) {
            fill.accept(book);
        }
        return file;
    }
}
