/**
 * Internal. Stored aggregates: building them, and telling the planner which are current. docs/aggregates.md has the format.
 *
 * <p>May use {@code script}, {@code model}, {@code algebra}, {@code plan}, {@code io}, {@code spark}.
 */
@NullMarked
package org.primecube.store;

import org.jspecify.annotations.NullMarked;
