package org.primecube.io.scan;

import org.apache.hadoop.fs.FileStatus;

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
}
