/** Internal. Stored aggregates: building them, and telling the planner which are current. docs/aggregates.md has the format. */
@NullMarked
package org.primecube.store;

import org.jspecify.annotations.NullMarked;
