package org.primecube.io.text;

import static java.util.Objects.requireNonNull;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.hadoop.conf.Configuration;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.primecube.CubeException;
import org.primecube.DataException;
import org.primecube.io.scan.Split;
import org.primecube.script.Name;
import org.primecube.script.Position;

/** Finds the table in an xlsx file. The workbook is held in memory, packed, so it leaves nothing to close. */
final class Workbooks {
    private Workbooks() {}

    static Records open(Split split, TextOptions options, Configuration configuration, Consumer<String> warnings)
            throws IOException {
        byte[] bytes;
        try (InputStream input = split.open(configuration)) {
            bytes = input.readAllBytes();
        }
        try {
            ReadableWorkbook workbook =
                    new ReadableWorkbook(new ByteArrayInputStream(bytes), new ReadingOptions(true, true));
            return table(workbook, split.fileName(), options, warnings);
        } catch (CubeException e) {
            throw e;
        } catch (IOException | RuntimeException e) {
            // The reader has no one exception type for a file that is none of its own.
            throw new DataException(
                    "cannot read '" + split.fileName() + "' as xlsx: " + e.getMessage()
                            + ". An .xls file, or one with a password, must be saved as a plain .xlsx first.",
                    e);
        }
    }

    private static Records table(ReadableWorkbook workbook, String file, TextOptions options, Consumer<String> warnings)
            throws IOException {
        Map<SheetChoice.Candidate, Sheet> sheets = new LinkedHashMap<>();
        for (Sheet sheet : candidates(workbook, file, options)) {
            try (SheetGrid grid = new SheetGrid(workbook, sheet, file)) {
                grid.header(options.headerRow())
                        .ifPresent(header ->
                                sheets.put(new SheetChoice.Candidate(sheet.getName(), header.cells()), sheet));
            }
        }
        if (sheets.isEmpty()) {
            throw new DataException(
                    file + " has nothing on its sheet. It needs at least a row with the names of the columns.");
        }
        SheetChoice choice = new SheetChoice(file, List.copyOf(sheets.keySet()), options.sheetNeeds());
        SheetGrid grid = new SheetGrid(workbook, requireNonNull(sheets.get(choice.chosen())), file);
        choice.warnings().forEach(warnings);
        return new HeadedRecords(grid, grid.header(options.headerRow()).orElseThrow(), options, "");
    }

    private static List<Sheet> candidates(ReadableWorkbook workbook, String file, TextOptions options) {
        List<Sheet> sheets = workbook.getSheets().toList();
        String given = options.sheet();
        if (given == null) {
            return sheets.stream()
                    .filter(sheet -> sheet.getVisibility() == SheetVisibility.VISIBLE)
                    .toList();
        }
        Name name = new Name(given, Position.NONE);
        return List.of(sheets.stream()
                .filter(sheet -> name.is(sheet.getName()))
                .findFirst()
                .orElseThrow(() -> name.unknown(
                        "sheet of " + file, sheets.stream().map(Sheet::getName).toList())));
    }
}
