using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Quartz;
using RateStudy.Store;

namespace RateStudy.App.Worker;

/// <summary>What the health endpoint says.</summary>
/// <param name="Healthy">Whether the last look at the folder and the store worked. An invalid study does not count against it.</param>
/// <param name="InvalidStudies">File names.</param>
internal sealed record WorkerHealth(bool Healthy, int Scheduled, int Running, IReadOnlyList<string> InvalidStudies, string? Problem);

/// <summary>Starts the scheduler, keeps it in step with the folder and the store, and lets the runs under way finish before it stops.</summary>
internal sealed class WorkerService(
    ISchedulerFactory schedulers, Timetable timetable, StudyFolder folder, OccurrenceRunner runner, RunStore store, WorkerSettings settings, ILogger<WorkerService> log)
    : BackgroundService
{
    private IScheduler? _scheduler;
    private IReadOnlyList<StudyEntry> _studies = [];
    private string? _problem = "It is starting.";

    public WorkerHealth Health => new(
        _problem is null && _scheduler?.Status == SchedulerStatus.Running,
        _studies.Count(study => study.Heading?.Schedule is not null),
        runner.Running,
        [.. _studies.Where(study => study.Problem is not null).Select(study => Path.GetFileName(study.Text.Path))],
        _problem);

    public override async Task StartAsync(CancellationToken cancellationToken)
    {
        // A store that cannot be read should stop the command at once.
        store.Runs.List(limit: 1);
        _scheduler = await schedulers.GetScheduler(cancellationToken);
        await _scheduler.Start(cancellationToken);
        log.Started(settings.Folder, store.Name, settings.Parallel);
        await base.StartAsync(cancellationToken);
    }

    public override async Task StopAsync(CancellationToken cancellationToken)
    {
        runner.Drain();
        log.Draining(runner.Running);
        await base.StopAsync(cancellationToken);
        if (_scheduler is not null)
            await _scheduler.Shutdown(waitForJobsToComplete: true, cancellationToken);
        log.Stopped();
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var ticks = new PeriodicTimer(Timetable.Interval);
        do
        {
            try
            {
                var studies = folder.Read();
                foreach (var invalid in studies.Where(study => study.Problem is not null && !_studies.Contains(study)))
                    log.InvalidStudy(invalid.Text.Path, invalid.Problem);
                _studies = studies;
                if (_scheduler is not null)
                    await timetable.Update(_scheduler, studies, stoppingToken);
                _problem = null;
            }
            catch (Exception error) when (!stoppingToken.IsCancellationRequested)
            {
                // The folder or the store may be back in a moment. Saying so once is enough.
                if (_problem != error.Message)
                    log.CannotSchedule(error.Message);
                _problem = error.Message;
            }
        }
        while (await ticks.WaitForNextTickAsync(stoppingToken));
    }
}
