/** Internal. What Spark's own expressions cannot do exactly, as it runs in the executors: quotients, checked digits, mergeable states. */
@NullMarked
package org.primecube.spark.exact;

import org.jspecify.annotations.NullMarked;
