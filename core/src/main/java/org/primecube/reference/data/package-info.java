/**
 * Internal. The reference engine's data in memory: tables, members and cells.
 *
 * <p>May use {@code reference.value}, and what reference may use of other top-level packages.
 */
@NullMarked
package org.primecube.reference.data;

import org.jspecify.annotations.NullMarked;
