package org.primecube.io.scan;

import java.net.URI;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.primecube.io.Locations;

/**
 * A file of a source, as it was when the source was opened.
 *
 * @param uri its full name, with the scheme
 * @param modified in milliseconds since 1970
 */
public record DataFile(String uri, long length, long modified) {
    static DataFile of(FileStatus status) {
        return new DataFile(status.getPath().toUri().toString(), status.getLen(), status.getModificationTime());
    }

    /** Its name in a message. */
    public String fileName() {
        return Locations.display(new Path(URI.create(uri)));
    }
}
