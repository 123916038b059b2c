using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using RateStudy.Engine.Settings;

namespace RateStudy.Engine.Studies;

/// <summary>The keys that say which study it is and when it runs.</summary>
internal record HeadingSection
{
    [Description("The study's name. Its runs are NAME@1, NAME@2 and so on.")]
    public required string Name { get; init; }

    [Description("What the review is for.")]
    public string? Description { get; init; }

    [Description("When the worker runs it.")]
    public ScheduleSection? Schedule { get; init; }

    [Description("Whom to tell when a scheduled run is blocked, fails or awaits approval.")]
    public NotifySection? Notify { get; init; }
}

/// <summary>The keys of a study. These records are the file format: a property's name is promised once released.</summary>
internal sealed record StudyFile : HeadingSection
{
    [Description("A column, such as the state: each of its values gets a review of its own, named NAME:VALUE.")]
    public string? ForEach { get; init; }

    [Description("Where the experience comes from.")]
    public required ExtractSection Extract { get; init; }

    [Description("What to rate: frequency, severity, pure-premium, loss-ratio or probability.")]
    public required Target Target { get; init; }

    [Description("The rating factors, by name.")]
    public required IReadOnlyDictionary<string, FactorSection> Factors { get; init; }

    [Description("Brings premium to current rates, and losses to the level of the period being priced.")]
    public OnLevelSection OnLevel { get; init; } = new();

    [Description("Expenses and profit, which give the overall rate change.")]
    public IndicationSection? Indication { get; init; }

    [Description("The candidate models, by names of your own.")]
    public required IReadOnlyDictionary<string, ModelSection> Fit { get; init; }

    [Description("The credibility rule of every model that has none of its own.")]
    public CredibilitySection? Credibility { get; init; }

    [Description("Judgement applied to the weighted relativities.")]
    public SelectionsSection Selections { get; init; } = new();

    [Description("The holdout and the checks.")]
    public ValidateSection Validate { get; init; } = new();

    [Description("What happens to a table that passes.")]
    public PublishSection? Publish { get; init; }
}

internal sealed record ScheduleSection
{
    [Description("Five-field Unix cron: minute, hour, day of month, month, day of week.")]
    public required string Cron { get; init; }

    [Description("An IANA name such as America/Chicago.")]
    public string TimeZone { get; init; } = "UTC";
}

internal sealed record NotifySection
{
    [Description("The URL to post a JSON summary to. Write ${env:NAME} to keep it out of the audit trail.")]
    [DeferredSecret]
    public required string Webhook { get; init; }
}

internal sealed record IndicationSection
{
    [Description("Expenses that do not vary with premium, as a share of premium at current rates.")]
    [Range(0.0, 1.0)]
    public double FixedExpense { get; init; }

    [Description("Expenses that vary with premium, as a share of it.")]
    [Range(0.0, 1.0)]
    public double VariableExpense { get; init; }

    [Description("The profit provision, as a share of premium.")]
    [Range(-1.0, 1.0)]
    public double Profit { get; init; }

    [Description("Today's premium for a unit of exposure where every current relativity is 1. It gives the new base premium.")]
    [Range(0.0, double.MaxValue, MinimumIsExclusive = true)]
    public double? CurrentBaseRate { get; init; }
}

internal sealed record ModelSection
{
    [Description("The fitting method.")]
    public required Configured<IFittingMethod> Method { get; init; }

    [Description("The factors that this model uses. Default: all.")]
    public IReadOnlyList<string>? Factors { get; init; }

    [Description("This model's own credibility rule, or none.")]
    public Either<CredibilitySection, Nothing>? Credibility { get; init; }
}

internal enum Nothing
{
    None,
}

internal sealed record CredibilitySection
{
    [Description("The credibility rule.")]
    public required Configured<ICredibilityRule> Method { get; init; }
}

internal sealed record ValidateSection
{
    [Description("The periods that the models do not see: a list, or {last: N}.")]
    public Either<IReadOnlyList<string>, LastPeriods>? Holdout { get; init; }

    [Description("The validators, by id. Default: balance, and with a holdout fitted-to-actual and lift.")]
    public IReadOnlyDictionary<string, CheckSection> Checks { get; init; } = ImmutableDictionary<string, CheckSection>.Empty;
}

internal sealed record LastPeriods
{
    [Description("How many of the latest periods.")]
    [Range(1, Limits.Periods)]
    public required int Last { get; init; }
}

internal sealed record CheckSection
{
    [NamedByKey]
    public required Configured<IValidator> Validator { get; init; }

    [Description("Whether failing this check blocks the run.")]
    public bool? Gate { get; init; }
}

public enum Approval
{
    Required,
    Automatic,

    /// <summary>Required, and from someone other than the user who ran it.</summary>
    SecondPerson,
}

internal sealed record PublishSection
{
    public const string Best = "best";

    [Description("The model to publish, or best: the lowest holdout error of those that pass. Default: the first under fit.")]
    public string? Model { get; init; }

    [Description("Whether a person must approve the table first.")]
    public Approval Approval { get; init; }

    [Description("The first day of the new rates. Default: the day of publication.")]
    public StudyDate? Effective { get; init; }

    [Description("Fit the model that passed again on all periods, and publish that.")]
    public bool Refit { get; init; }

    [Description("The publishers, by id. With none, the table is in force in the store only.")]
    public IReadOnlyDictionary<string, DestinationSection> To { get; init; } = ImmutableDictionary<string, DestinationSection>.Empty;
}

internal sealed record DestinationSection
{
    [NamedByKey]
    public required Configured<IPublisher> Publisher { get; init; }
}
