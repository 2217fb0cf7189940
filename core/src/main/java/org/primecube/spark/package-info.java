/**
 * Internal. Compiles a plan to Datasets.
 *
 * <p>May use {@code script}, {@code model}, {@code algebra}, {@code plan}, {@code io}, {@code spark.exact}, {@code spark.kernel},
 * {@code spark.source}, {@code spark.frame}, {@code spark.dimension}, {@code spark.check}, {@code spark.scan},
 * {@code spark.operator}.
 */
@NullMarked
package org.primecube.spark;

import org.jspecify.annotations.NullMarked;
