package org.primecube.plan.rule;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.primecube.algebra.function.Operator;
import org.primecube.algebra.ir.Cells;
import org.primecube.algebra.ir.LevelTest;
import org.primecube.algebra.ir.Transformation;
import org.primecube.algebra.type.Type;
import org.primecube.model.CalendarUnit;
import org.primecube.model.Dimension;
import org.primecube.model.Level;
import org.primecube.model.Origin;
import org.primecube.plan.ir.Grain;
import org.primecube.plan.ir.Node;
import org.primecube.plan.ir.Ordering;
import org.primecube.plan.ir.Recipe;
import org.primecube.plan.ir.Table;
import org.primecube.plan.ir.Term;
import org.primecube.plan.ir.Terms;
import org.primecube.script.Step;

/** Tables of a level's members, whether or not they have surviving cells: to count along, and to fill from. */
final class MemberTables {
    private final Terms terms;
    private final Passes passes;
    private final Map<Transformation.Ordinal, Term> ordinals = new HashMap<>();
    private final Map<Transformation.Ordinal, Table> alignments = new HashMap<>();

    MemberTables(Terms terms, Passes passes) {
        this.terms = terms;
        this.passes = passes;
    }

    /** The members of a table, or those of the facts as they were loaded, that have a Bottom member which passes the test. */
    private Table members(Cells loaded, Level level, Term test) {
        Dimension dimension = level.dimension();
        Table finer = dimension.origin() instanceof Origin.Table
                ? new Table(Grain.of(List.of(dimension.bottom())), new Recipe.TableMembers(dimension))
                : passes.table(loaded, Grain.of(List.of(level)).and(test.grain()), Set.of());
        return distinct(finer, level, test);
    }

    private Table distinct(Table finer, Level level, Term test) {
        return new Table(
                Grain.of(List.of(level)),
                new Recipe.Group(
                        test.isOne() ? finer : finer.then(new Recipe.Filter(finer, test)),
                        List.of(),
                        List.of(),
                        List.of()));
    }

    private Term isNamed(Level level) {
        return terms.local(
                Operator.NOT, terms.test(new LevelTest(level, LevelTest.Comparison.IS_NULL, List.of(), List.of())));
    }

    Term ordinal(Transformation.Ordinal ordinal) {
        Level level = ordinal.level();
        Grain grain = Grain.of(List.of(level));
        if (level.dimension().origin() instanceof Origin.Calendar) {
            return terms.make(new Node.CalendarOrdinal(level, ordinal.within()), Type.COUNT, grain, level.toString());
        }
        Term known = ordinals.get(ordinal);
        if (known == null) {
            Table members = members(ordinal.loaded(), level, isNamed(level));
            Term place = terms.scratch(Type.COUNT, "place in " + level);
            Table ranked = members.then(new Recipe.Rank(
                    members,
                    Grain.of(List.of(ordinal.within())),
                    terms.always(),
                    List.of(new Ordering(terms.key(level), Step.Direction.MEMBER_ORDER)),
                    place));
            known = terms.make(new Node.Lookup(ranked, grain, place), Type.COUNT, grain, place.name());
            ordinals.put(ordinal, known);
        }
        return known;
    }

    Term aligned(Transformation.Aligned aligned) {
        Table table = alignments.computeIfAbsent(
                new Transformation.Ordinal(aligned.loaded(), aligned.level(), aligned.parent()), this::align);
        Recipe.Align align = (Recipe.Align) table.recipe();
        Term column = switch (aligned.part()) {
            case PLACE -> align.place();
            case PHASE -> align.phase();
        };
        return terms.make(new Node.Lookup(table, table.grain(), column), column.type(), table.grain(), column.name());
    }

    private Table align(Transformation.Ordinal inParent) {
        Level parent = inParent.within();
        Node.Lookup positions = (Node.Lookup) ordinal(inParent).node();
        Node.Lookup parents = (Node.Lookup) ordinal(new Transformation.Ordinal(
                        inParent.loaded(), parent, parent.dimension().all()))
                .node();
        Table members = positions
                .table()
                .then(new Recipe.Join(
                        positions.table(),
                        parents.table(),
                        Map.of(),
                        Map.of(parents.column(), parents.column()),
                        Recipe.Join.Unmatched.DROPPED));
        return members.then(new Recipe.Align(
                members,
                parent,
                parents.column(),
                positions.column(),
                terms.scratch(Type.COUNT, "place of " + parent),
                terms.scratch(Type.TEXT, "phase in " + parent)));
    }

    /** The groups of the cells, and those that only added rows are in. */
    Table retain(Cells.Retained retained, Grain grain, Set<Term> wanted) {
        Grain rows = Grain.of(retained.rows().levels());
        Set<Term> columns = MergeStates.inputs(terms, wanted);
        Table filled = passes.table(retained.filled(), rows, Set.of());
        List<Table> parts = List.of(
                passes.table(retained.input(), rows, columns), filled.then(new Recipe.Select(filled, Map.of())));
        return MergeStates.group(
                terms, new Table(rows, new Recipe.Union(parts, List.copyOf(columns))), grain, wanted, List.of());
    }

    /** Every combination of the other shown members with every member that may be filled in. Grouping merges those that the rows have. */
    Table fill(Cells.Filled filled, Grain grain, Set<Term> wanted) {
        Level level = filled.level();
        Dimension dimension = level.dimension();
        Grain rows = Grain.of(filled.rows().levels());
        Term flagged = passes.term(filled.rows().flagged());
        Set<Term> columns = MergeStates.inputs(terms, wanted);
        Table existing = passes.table(filled.input(), rows, Passes.with(columns, flagged.stored()));
        Table others = new Table(
                Grain.of(rows.levels().stream()
                        .filter(other -> !other.dimension().equals(dimension))
                        .toList()),
                new Recipe.Group(
                        flagged.isOne() ? existing : existing.then(new Recipe.Filter(existing, flagged)),
                        List.of(),
                        List.of(),
                        List.of()));
        Term allowed = passes.term(filled.allowed());
        Table members;
        if (dimension.origin() instanceof Origin.Calendar) {
            // Days are needed for a test on them, and for weekdays, which do not follow each other as the days do.
            Grain own = Grain.of(List.of(level));
            boolean byDays = !own.determines(allowed.grain()) || CalendarUnit.of(level) == CalendarUnit.WEEKDAY;
            Table span = passes.table(
                    filled.input().unfilled(), byDays ? Grain.of(List.of(dimension.bottom())) : own, Set.of());
            members = distinct(span.then(new Recipe.EveryDay(span)), level, allowed);
        } else {
            members = members(
                    filled.loaded(),
                    level,
                    dimension.origin() instanceof Origin.Table
                            ? allowed
                            : terms.and(List.of(allowed, isNamed(dimension.bottom()))));
        }
        Table product = new Table(rows, new Recipe.Product(others, members, filled));
        return MergeStates.group(
                terms,
                new Table(rows, new Recipe.Union(List.of(existing, product), List.copyOf(columns))),
                grain,
                wanted,
                List.of());
    }
}
