/** The data generator and the benchmark. */
@NullMarked
package org.primecube.bench;

import org.jspecify.annotations.NullMarked;
