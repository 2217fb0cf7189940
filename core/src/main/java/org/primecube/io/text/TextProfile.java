package org.primecube.io.text;

import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.apache.hadoop.conf.Configuration;
import org.primecube.io.infer.ColumnProfile;
import org.primecube.io.infer.Example;
import org.primecube.io.scan.Progress;
import org.primecube.io.scan.Split;

/** What reading every row of one split found: its columns, and what their values could be. */
record TextProfile(
        Split split,
        List<String> columns,
        List<ColumnProfile> profiles,
        long rows,
        long lines,
        boolean semicolons,
        List<String> warnings)
        implements Serializable {
    static TextProfile of(Split split, TextOptions options, Configuration configuration) {
        List<ColumnProfile> profiles = new ArrayList<>();
        Progress progress = new Progress(split);
        List<String> warnings = new ArrayList<>();
        long rows = 0;
        try (Records records = Records.open(split, options, configuration, warnings::add)) {
            Function<String, Example> here = text -> new Example(text, records.origin(), records.line());
            while (true) {
                List<Object> cells = records.next();
                while (profiles.size() < records.columns().size()) {
                    profiles.add(new ColumnProfile());
                }
                if (cells == null) {
                    return new TextProfile(
                            split,
                            List.copyOf(records.columns()),
                            profiles,
                            rows,
                            records.line() - 1,
                            records.hasSemicolons(),
                            warnings);
                }
                rows++;
                progress.row();
                for (int column = 0; column < cells.size(); column++) {
                    profiles.get(column).add(cells.get(column), here);
                }
            }
        } catch (IOException e) {
            throw Records.fault(split, e);
        }
    }
}
