package org.primecube.plan.rule;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.primecube.algebra.function.Operator;
import org.primecube.algebra.ir.Cells;
import org.primecube.algebra.ir.LevelPredicate;
import org.primecube.algebra.ir.Transformation;
import org.primecube.algebra.type.Type;
import org.primecube.model.CalendarUnit;
import org.primecube.model.Dimension;
import org.primecube.model.Level;
import org.primecube.model.Origin;
import org.primecube.plan.ir.Grain;
import org.primecube.plan.ir.Node;
import org.primecube.plan.ir.Ordering;
import org.primecube.plan.ir.PlanNode;
import org.primecube.plan.ir.PlanOperator;
import org.primecube.plan.ir.Term;
import org.primecube.plan.ir.Terms;
import org.primecube.script.Step;

/** Tables of a level's members, whether or not they have surviving cells: to count along, and to fill from. */
final class MemberTables {
    private final Terms terms;
    private final ScanPlanner scans;
    private final Map<Transformation.Ordinal, Term> ordinals = new HashMap<>();
    private final Map<Transformation.Ordinal, PlanNode> alignments = new HashMap<>();

    MemberTables(Terms terms, ScanPlanner scans) {
        this.terms = terms;
        this.scans = scans;
    }

    /** The members of a table, or those of the facts as they were loaded, that have a Bottom member which passes the test. */
    private PlanNode members(Cells loaded, Level level, Term test) {
        Dimension dimension = level.dimension();
        PlanNode finer = dimension.origin() instanceof Origin.Table
                ? new PlanNode(Grain.of(List.of(dimension.bottom())), new PlanOperator.TableMembers(dimension))
                : scans.table(loaded, Grain.of(List.of(level)).and(test.grain()), Set.of());
        return distinct(finer, level, test);
    }

    private PlanNode distinct(PlanNode finer, Level level, Term test) {
        return new PlanNode(
                Grain.of(List.of(level)),
                new PlanOperator.Group(
                        test.isOne() ? finer : finer.then(new PlanOperator.Filter(finer, test)),
                        List.of(),
                        List.of(),
                        List.of()));
    }

    private Term isNamed(Level level) {
        return terms.local(
                Operator.NOT,
                terms.test(new LevelPredicate(level, LevelPredicate.Comparison.IS_NULL, List.of(), List.of())));
    }

    Term ordinal(Transformation.Ordinal ordinal) {
        Level level = ordinal.level();
        Grain grain = Grain.of(List.of(level));
        if (level.dimension().origin() instanceof Origin.Calendar) {
            return terms.make(new Node.CalendarOrdinal(level, ordinal.within()), Type.COUNT, grain, level.toString());
        }
        Term known = ordinals.get(ordinal);
        if (known == null) {
            PlanNode members = members(ordinal.loaded(), level, isNamed(level));
            Term place = terms.scratch(Type.COUNT, "place in " + level);
            PlanNode ranked = members.then(new PlanOperator.Rank(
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
        PlanNode table = alignments.computeIfAbsent(
                new Transformation.Ordinal(aligned.loaded(), aligned.level(), aligned.parent()), this::align);
        PlanOperator.Align align = (PlanOperator.Align) table.operator();
        Term column = switch (aligned.part()) {
            case PLACE -> align.place();
            case PHASE -> align.phase();
        };
        return terms.make(new Node.Lookup(table, table.grain(), column), column.type(), table.grain(), column.name());
    }

    private PlanNode align(Transformation.Ordinal inParent) {
        Level parent = inParent.within();
        Node.Lookup positions = (Node.Lookup) ordinal(inParent).node();
        Node.Lookup parents = (Node.Lookup) ordinal(new Transformation.Ordinal(
                        inParent.loaded(), parent, parent.dimension().all()))
                .node();
        PlanNode members = positions
                .table()
                .then(new PlanOperator.Join(
                        positions.table(),
                        parents.table(),
                        Map.of(),
                        Map.of(parents.column(), parents.column()),
                        PlanOperator.Join.Unmatched.DROPPED));
        return members.then(new PlanOperator.Align(
                members,
                parent,
                parents.column(),
                positions.column(),
                terms.scratch(Type.COUNT, "place of " + parent),
                terms.scratch(Type.TEXT, "phase in " + parent)));
    }

    /** The groups of the cells, and those that only added rows are in. */
    PlanNode retain(Cells.Retained retained, Grain grain, Set<Term> wanted) {
        Grain rows = Grain.of(retained.rows().levels());
        Set<Term> columns = MergeStates.inputs(terms, wanted);
        PlanNode filled = scans.table(retained.filled(), rows, Set.of());
        List<PlanNode> parts = List.of(
                scans.table(retained.input(), rows, columns), filled.then(new PlanOperator.Select(filled, Map.of())));
        return MergeStates.group(
                terms,
                new PlanNode(rows, new PlanOperator.Union(parts, List.copyOf(columns))),
                grain,
                wanted,
                List.of());
    }

    /** Every combination of the other shown members with every member that may be filled in. Grouping merges those that the rows have. */
    PlanNode fill(Cells.Filled filled, Grain grain, Set<Term> wanted) {
        Level level = filled.level();
        Dimension dimension = level.dimension();
        Grain rows = Grain.of(filled.rows().levels());
        Term flagged = scans.term(filled.rows().flagged());
        Set<Term> columns = MergeStates.inputs(terms, wanted);
        PlanNode existing = scans.table(filled.input(), rows, ScanPlanner.with(columns, flagged.stored()));
        PlanNode others = new PlanNode(
                Grain.of(rows.levels().stream()
                        .filter(other -> !other.dimension().equals(dimension))
                        .toList()),
                new PlanOperator.Group(
                        flagged.isOne() ? existing : existing.then(new PlanOperator.Filter(existing, flagged)),
                        List.of(),
                        List.of(),
                        List.of()));
        Term allowed = scans.term(filled.allowed());
        PlanNode members;
        if (dimension.origin() instanceof Origin.Calendar) {
            // Days are needed for a test on them, and for weekdays, which do not follow each other as the days do.
            Grain own = Grain.of(List.of(level));
            boolean byDays = !own.determines(allowed.grain()) || CalendarUnit.of(level) == CalendarUnit.WEEKDAY;
            PlanNode span = scans.table(
                    filled.input().unfilled(), byDays ? Grain.of(List.of(dimension.bottom())) : own, Set.of());
            members = distinct(span.then(new PlanOperator.EveryDay(span)), level, allowed);
        } else {
            members = members(
                    filled.loaded(),
                    level,
                    dimension.origin() instanceof Origin.Table
                            ? allowed
                            : terms.and(List.of(allowed, isNamed(dimension.bottom()))));
        }
        PlanNode product = new PlanNode(rows, new PlanOperator.CrossJoin(others, members, filled));
        return MergeStates.group(
                terms,
                new PlanNode(rows, new PlanOperator.Union(List.of(existing, product), List.copyOf(columns))),
                grain,
                wanted,
                List.of());
    }
}
