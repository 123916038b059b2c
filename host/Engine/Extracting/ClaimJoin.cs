using RateStudy.Engine.Snapshots;
using RateStudy.Engine.Studies;

namespace RateStudy.Engine.Extracting;

/// <summary>Ties each claim to its row of experience. The keys themselves, often policy numbers, are not kept.</summary>
internal sealed class ClaimJoin
{
    private const int NoPolicy = -1;

    private readonly TableCleaner _policies;
    private readonly TableCleaner _claims;
    private readonly List<(ColumnKey Policy, ColumnKey Claim)> _keys;
    private readonly string _losses;
    private readonly int[] _rowOfClaim;
    private readonly int[] _secondRow;

    public ClaimJoin(Study study, ClaimsSection section, TableCleaner policies, TableCleaner claims)
    {
        (_policies, _claims, _losses) = (policies, claims, section.Losses);
        _keys = [.. section.KeyColumns.Select(key => StudyColumns.Key(key.Experience, study).Key is var own ? (own, new ColumnKey(own.Kind, key.Claim)) : default)];

        // Policies are grouped ahead of claims, so a claim whose group starts among the policies has found its row.
        var grouping = new Grouping(policies.Count + claims.Count);
        foreach (var (policyKey, claimKey) in _keys)
        {
            var own = policies.Labels(policyKey);
            var missing = own.Labels.IndexOf(Factor.Missing);
            grouping.Split([.. own.Codes, .. claims.Labels(claimKey).CodesIn(own.Labels).Select(code => code < 0 || code == missing ? own.Labels.Length : code)], own.Labels.Length + 1);
        }

        var (groups, firstRows) = grouping.Finish();
        _rowOfClaim = [.. groups.Skip(policies.Count).Select(group => firstRows[group] < policies.Count ? firstRows[group] : NoPolicy)];
        var second = new int[firstRows.Length];
        for (var row = 0; row < policies.Count; row++)
            second[groups[row]] = firstRows[groups[row]] == row ? 0 : row;
        _secondRow = [.. groups.Skip(policies.Count).Select(group => second[group])];
    }

    /// <summary>The claims of some rows of experience.</summary>
    /// <param name="rows">Rising positions; null for all.</param>
    public SnapshotTable For(int[]? rows, List<Warning> warnings)
    {
        int Position(int row) => rows is null || row == NoPolicy ? row : Math.Max(Array.BinarySearch(rows, row), NoPolicy);

        var doubled = Columns.Where(_claims.Count, c => _secondRow[c] > 0 && (Position(_rowOfClaim[c]) >= 0 || Position(_secondRow[c]) >= 0));
        if (doubled is [var first, ..])
        {
            throw new InputException($"{_claims.Table.Name}, row {_claims.Table.PlaceOf(first)}: the claim with {KeyOf(first)} matches rows "
                + $"{_policies.Table.PlaceOf(_rowOfClaim[first])} and {_policies.Table.PlaceOf(_secondRow[first])} of {_policies.Table.Name}"
                + $"{(doubled.Length > 1 ? $" (and {doubled.Length - 1:N0} more claims match two rows)" : "")}. "
                + "Add a column, such as the period, to 'extract.claims.key' so that it picks one row.");
        }

        var taken = Columns.Where(_claims.Count, c => _rowOfClaim[c] == NoPolicy || Position(_rowOfClaim[c]) >= 0);
        var losses = _claims.Clean(taken, warnings).Numbers(_losses);
        var matched = Columns.Where(taken.Length, i => _rowOfClaim[taken[i]] != NoPolicy);
        var orphans = Columns.Where(taken.Length, i => _rowOfClaim[taken[i]] == NoPolicy);
        if (orphans.Length == _claims.Count)
        {
            throw new InputException(_claims.Count == 0
                ? $"{_claims.Table.Name} has no rows. Check the table or query under 'extract.claims'."
                : $"No claim in {_claims.Table.Name} matches a row of {_policies.Table.Name}: the first has {KeyOf(0)}. Check 'extract.claims.key'.");
        }

        if (orphans.Length > 0)
        {
            warnings.Add(new("claims-without-policy", $"{orphans.Length:N0} claims in {_claims.Table.Name}, with losses of {orphans.Sum(i => losses[i]):N2}, "
                + $"match no row of the experience and are left out. The first is row {_claims.Table.PlaceOf(taken[orphans[0]])}, with {KeyOf(taken[orphans[0]])}."));
        }

        return new(matched.Length,
        [
            (new(ColumnKind.Number, Snapshot.ClaimRow), new NumberColumn([.. matched.Select(i => Position(_rowOfClaim[taken[i]]) + 1.0)])),
            (new(ColumnKind.Number, Snapshot.ClaimLosses), new NumberColumn(Columns.Take(losses, matched))),
        ]);
    }

    private string KeyOf(int claim) => string.Join(", ", _keys.Select(key => $"{key.Claim.Name} '{(_claims.Table[key.Claim] as LabelReader)?[claim]}'"));
}
