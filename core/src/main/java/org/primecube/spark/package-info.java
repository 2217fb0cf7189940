/** Internal. Turns a plan into Datasets. */
@NullMarked
package org.primecube.spark;

import org.jspecify.annotations.NullMarked;
