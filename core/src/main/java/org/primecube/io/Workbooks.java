package org.primecube.io;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.primecube.CubeException;
import org.primecube.DataException;
import org.primecube.script.Name;
import org.primecube.script.Position;

/** Finds the table in an xlsx file. The workbook is held in memory, packed, so it leaves nothing to close. */
final class Workbooks {
    private Workbooks() {}

    static Records open(Piece piece, TextOptions options, Configuration configuration) throws IOException {
        byte[] bytes;
        try (InputStream input = piece.open(configuration)) {
            bytes = input.readAllBytes();
        }
        try {
            ReadableWorkbook workbook =
                    new ReadableWorkbook(new ByteArrayInputStream(bytes), new ReadingOptions(true, true));
            return table(workbook, piece.fileName(), options);
        } catch (CubeException e) {
            throw e;
        } catch (IOException | RuntimeException e) {
            // The reader has no one exception type for a file that is none of its own.
            throw new DataException(
                    "cannot read '" + piece.fileName() + "' as xlsx: " + e.getMessage()
                            + ". An .xls file, or one with a password, must be saved as a plain .xlsx first.",
                    e);
        }
    }

    /** The first visible sheet with anything on it. A table that goes on in another sheet would silently lose rows. */
    private static Records table(ReadableWorkbook workbook, String file, TextOptions options) throws IOException {
        Records first = null;
        String firstName = "";
        for (Sheet sheet : candidates(workbook, file, options)) {
            SheetGrid grid = new SheetGrid(workbook, sheet, file);
            Optional<Header> header = grid.header(options.headerRow());
            if (first == null && header.isPresent()) {
                first = new HeadedRecords(grid, header.get(), options, "");
                firstName = sheet.getName();
                continue;
            }
            grid.close();
            if (first != null && header.isPresent() && header.get().cells().equals(first.columns())) {
                throw new DataException(
                        file + ": the sheets '" + firstName + "' and '" + sheet.getName()
                                + "' have the same columns. Choose one with `options: {sheet: NAME}`, or put the rows on one sheet.");
            }
        }
        if (first == null) {
            throw new DataException(
                    file + " has nothing on its sheet. It needs at least a row with the names of the columns.");
        }
        return first;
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
