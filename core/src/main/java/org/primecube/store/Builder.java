package org.primecube.store;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.primecube.DefinitionException;
import org.primecube.io.sink.StoreFolder;
import org.primecube.model.CubeSchema;
import org.primecube.model.Model;
import org.primecube.model.Source;
import org.primecube.spark.source.SourceCache;

/** Builds or refreshes a model's stored aggregates. */
public record Builder(SourceCache cache, Model model, Map<String, String> parameters) {
    /**
     * An aggregate after a build.
     *
     * @param rows how many rows a script reads of it
     * @param rowsWritten how many this build added to it
     * @param filesRead how many of the cube's {@code files} this build read
     */
    public record Built(String cube, String aggregate, long rows, long rowsWritten, int filesRead, int files) {
        @Override
        public String toString() {
            return cube + "." + aggregate + ": " + Words.count(rows, "row") + "; read " + filesRead + " of "
                    + Words.count(files, "fact file");
        }
    }

    /** Fails unless the model has something to build, and a place for it. */
    public static Source requireStore(Model model) {
        if (model.aggregates().isEmpty()) {
            throw new DefinitionException(
                    "the model has no `aggregates` to build. `primecube advise` proposes some for your scripts.");
        }
        Source store = model.store();
        if (store == null) {
            throw model.aggregates()
                    .get(0)
                    .name()
                    .position()
                    .error("aggregates need a folder to be kept in. Add `store: aggregates/` at the top of the model.");
        }
        return store;
    }

    /** Every cube is checked before any is built. Each is committed on its own. */
    public List<Built> build() {
        Source store = requireStore(model);
        try {
            Configuration configuration = cache.spark().sessionState().newHadoopConf();
            StoreFolder folder = StoreFolder.of(store, configuration);
            for (Source source : model.sources()) {
                if (folder.overlaps(source)) {
                    throw store.position()
                            .error("the store is, holds or lies in the source of " + source.name()
                                    + ". Give it a folder of its own.");
                }
            }
            List<CubeBuild> builds = new ArrayList<>();
            for (CubeSchema cube : model.cubes()) {
                if (!model.aggregates(cube).isEmpty()) {
                    builds.add(new CubeBuild(new CubeStore(cache, folder, model.aggregates(cube), parameters)));
                }
            }
            List<Built> built = new ArrayList<>();
            for (CubeBuild build : builds) {
                built.addAll(build.run());
            }
            return built;
        } catch (IOException e) {
            throw new UncheckedIOException("cannot write to the store: " + e.getMessage(), e);
        }
    }
}
