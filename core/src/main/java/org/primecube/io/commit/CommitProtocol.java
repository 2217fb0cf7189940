package org.primecube.io.commit;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Options;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.hdfs.DistributedFileSystem;
import org.primecube.io.Locations;

/**
 * Puts a complete result in its target's place, in steps that can be undone from any point, even from the middle of a rename that is a
 * copy. Its record lies in a run's {@link Staging} folder:
 *
 * <pre>
 * places      the places in the target that are being replaced; deleting it makes the change final
 * old-3       what was in the fourth place
 * vacated-3   all of that has been moved, so whatever lies in the place is new
 * </pre>
 */
public record CommitProtocol(FileSystem system, Path target, Path folder) {
    /** The place that is the target itself. */
    public static final String WHOLE = "";

    public void replaceFile(Path file) throws IOException {
        if (system instanceof DistributedFileSystem hdfs) {
            hdfs.rename(file, target, Options.Rename.OVERWRITE);
        } else if (system instanceof RawLocalFileSystem) {
            move(system, file, target);
        } else {
            replace(file, List.of(WHOLE));
        }
    }

    /** Replaces these places, given as paths within the target, by the same places of {@code result}. */
    public void replace(Path result, List<String> places) throws IOException {
        try (DataOutputStream output = system.create(file("places"))) {
            output.writeInt(places.size());
            for (String place : places) {
                output.writeUTF(place);
            }
        }
        for (int index = 0; index < places.size(); index++) {
            Path place = within(target, places.get(index));
            if (system.exists(place)) {
                move(system, place, file("old-" + index));
            }
            system.create(file("vacated-" + index)).close();
            move(system, within(result, places.get(index)), place);
        }
        delete(file("places"));
    }

    /** Puts back all that an unfinished {@link #replace} has moved. It may itself be cut short, and run again. */
    void undo() throws IOException {
        List<String> places = places();
        for (int index = 0; index < places.size(); index++) {
            Path place = within(target, places.get(index));
            if (system.exists(file("vacated-" + index))) {
                delete(place);
                delete(file("vacated-" + index));
            }
            if (system.exists(file("old-" + index))) {
                merge(system.getFileStatus(file("old-" + index)), place);
            }
        }
        delete(file("places"));
    }

    /** Hadoop's file systems differ on whether a rename makes the folders above, and report most failures as false. */
    public static void move(FileSystem system, Path from, Path to) throws IOException {
        if (!system.mkdirs(to.getParent()) || !system.rename(from, to)) {
            throw new IOException("cannot rename " + Locations.display(from) + " to " + Locations.display(to));
        }
    }

    private void merge(FileStatus old, Path place) throws IOException {
        if (!system.exists(place)) {
            move(system, old.getPath(), place);
        } else if (old.isDirectory()) {
            for (FileStatus child : system.listStatus(old.getPath())) {
                merge(child, Locations.child(place, child.getPath().getName()));
            }
        }
    }

    private List<String> places() throws IOException {
        try (DataInputStream input = system.open(file("places"))) {
            List<String> places = new ArrayList<>();
            for (int left = input.readInt(); left > 0; left--) {
                places.add(input.readUTF());
            }
            return places;
        } catch (FileNotFoundException | EOFException e) {
            // Nothing is moved before the list is complete.
            return List.of();
        }
    }

    private void delete(Path path) throws IOException {
        if (!system.delete(path, true) && system.exists(path)) {
            throw new IOException("cannot delete " + Locations.display(path));
        }
    }

    private Path file(String name) {
        return Locations.child(folder, name);
    }

    private static Path within(Path top, String place) {
        return place.equals(WHOLE) ? top : Locations.child(top, place);
    }
}
