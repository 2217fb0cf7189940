package org.primecube.io.sink;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.primecube.io.Locations;
import org.primecube.io.commit.CommitProtocol;
import org.primecube.io.commit.Staging;
import org.primecube.io.sink.Destination.Shape;
import org.primecube.io.sink.WriteJob.Staged;

/** A file or folder that a result replaces, if it holds nothing but an earlier one. */
record FileSink(FileSystem system, Destination destination) {
    /** Refuses early a target that must not be replaced. This takes no turn, so it ignores what it sees while another run is at work. */
    void check() throws IOException {
        try {
            Optional<String> obstacle = obstacle();
            if (obstacle.isPresent() && !Staging.isInUse(system, destination.path()) && obstacle.equals(obstacle())) {
                throw destination.refusal(obstacle.get());
            }
        } catch (FileNotFoundException e) {
            requireFolderAbove();
        }
    }

    /**
     * Puts the staged result in place. The caller must have the run's turn. The target is checked again, since files may have come since,
     * from an earlier statement too.
     */
    void publish(Staged staged, CommitProtocol commit) throws IOException {
        Optional<String> obstacle = system.exists(destination.path()) ? obstacle() : Optional.empty();
        if (obstacle.isPresent()) {
            throw destination.refusal(obstacle.get());
        }
        if (destination.shape() == Shape.FILE) {
            commit.replaceFile(staged.result());
        } else {
            boolean partial = destination.isPartial() && Manifest.isIn(system, destination.path());
            commit.replace(staged.result(), partial ? staged.partitions() : List.of(CommitProtocol.WHOLE));
        }
    }

    private Optional<String> obstacle() throws IOException {
        Path path = destination.path();
        FileStatus present = system.getFileStatus(path);
        if (destination.shape() == Shape.FILE) {
            return Optional.of("it is a folder, and a path with an extension is one file. Choose another.")
                    .filter(reason -> present.isDirectory());
        }
        if (!present.isDirectory()) {
            return Optional.of("it is a file, and a path with no extension is a folder. Choose another.");
        }
        Optional<String> stranger = Manifest.stranger(system, path);
        if (stranger.isPresent()) {
            return Optional.of("the folder " + (destination.table() == null ? "" : "'" + Locations.display(path) + "' ")
                    + "holds '" + stranger.get()
                    + "', which Primecube did not write there. Move that away, or choose another name.");
        }
        if (destination.isPartial()
                && Manifest.isIn(system, path)
                && !Manifest.hasLayout(system, path, destination.layout())) {
            return Optional.of("it holds a result of another format, or one that is not partitioned by these levels."
                    + " Add `replace all` to replace all of it, or choose another name.");
        }
        return Optional.empty();
    }

    private void requireFolderAbove() throws IOException {
        Path above = destination.path().getParent();
        while (above != null && !system.exists(above)) {
            above = above.getParent();
        }
        if (above != null && !system.getFileStatus(above).isDirectory()) {
            throw destination.refusal("'" + Locations.display(above) + "' is a file. Choose another path.");
        }
    }
}
