package org.primecube.io.scan;

import org.apache.hadoop.fs.Path;

/** A method of Spark's {@code FileIndex} as it is under Scala 2.12. Only its result differs, so it takes the compiler's bridge to have both. */
interface RootPaths212 {
    scala.collection.Seq<Path> rootPaths();
}
