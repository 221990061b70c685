using System.Net;
using Moho.Formats.MiniSeed;
using Polly;
using Polly.Retry;

namespace Moho.Formats.Fdsn;

/// <summary>How often a request is tried again, and how long is waited.</summary>
/// <param name="FirstWait">Before the first retry. Waits double from there, with jitter, up to a minute.</param>
/// <param name="Timeout">For a service to send anything more.</param>
internal sealed record RetrySettings(int Retries, TimeSpan FirstWait, TimeSpan Timeout);

/// <summary>
/// A data centre's three services (FDSN web service specifications 1.2). Failures that may pass are retried; the
/// rest, and those that do not pass, are <see cref="FdsnException"/>.
/// </summary>
/// <param name="onRetry">Told why a request is being sent again.</param>
internal sealed class FdsnClient(
    DataCentre centre,
    NetworkCredential? credential,
    RetrySettings retry,
    Action<string> onRetry
) : IDisposable
{
    private readonly FdsnTransport _transport = new(centre, credential, retry.Timeout);

    public DataCentre Centre => centre;

    public bool HasAccount => credential is not null;

    /// <summary>Null for no data.</summary>
    public Task<StationDocument?> StationsAsync(StationQuery query, CancellationToken cancellation) =>
        RequestAsync(query.Address(centre), body: null, StationDocument.Read, retry.Retries, cancellation);

    public Task<EventDocument?> EventsAsync(EventQuery query, CancellationToken cancellation) =>
        RequestAsync(query.Address(centre), body: null, EventDocument.Read, retry.Retries, cancellation);

    /// <param name="lines">At least one: some services answer an empty list with all that they have.</param>
    /// <param name="canSplit">
    /// Whether the caller will ask again in parts, so that a broken reply is worth only one retry.
    /// </param>
    public async Task<IReadOnlyList<RawRecord>> WaveformsAsync(
        IReadOnlyList<WaveformQuery> lines,
        bool canSplit,
        CancellationToken cancellation
    )
    {
        ArgumentOutOfRangeException.ThrowIfZero(lines.Count);
        Uri address = centre.Address("dataselect", HasAccount ? "queryauth" : "query");
        string body = string.Concat(lines.Select(line => $"{line}\n"));
        int retriesIfBroken = canSplit ? 1 : retry.Retries;
        return await RequestAsync(address, body, RawRecord.ReadAll, retriesIfBroken, cancellation) ?? [];
    }

    public void Dispose() => _transport.Dispose();

    private async Task<T?> RequestAsync<T>(
        Uri address,
        string? body,
        Func<InputFile, T> read,
        int retriesIfBroken,
        CancellationToken cancellation
    )
        where T : class
    {
        ResiliencePipeline retrying = Retrying(retriesIfBroken);
        return await retrying.ExecuteAsync(async token => await TryAsync(address, body, read, token), cancellation);
    }

    /// <summary>For one request alone, as it counts that request's broken replies.</summary>
    private ResiliencePipeline Retrying(int retriesIfBroken)
    {
        if (retry.Retries == 0)
            return ResiliencePipeline.Empty;

        int brokenReplies = 0;
        bool MayPass(FdsnException error)
        {
            if (error.Failure != FdsnFailure.Broken)
                return error.Failure == FdsnFailure.Unavailable;
            brokenReplies++;
            return brokenReplies <= retriesIfBroken;
        }

        RetryStrategyOptions options = new()
        {
            ShouldHandle = new PredicateBuilder().Handle<FdsnException>(MayPass),
            MaxRetryAttempts = retry.Retries,
            Delay = retry.FirstWait,
            MaxDelay = TimeSpan.FromMinutes(1),
            BackoffType = DelayBackoffType.Exponential,
            UseJitter = true,
            OnRetry = attempt =>
            {
                onRetry(attempt.Outcome.Exception!.Message);
                return ValueTask.CompletedTask;
            },
        };
        return new ResiliencePipelineBuilder().AddRetry(options).Build();
    }

    /// <summary>
    /// A body can end early without HTTP noticing, so a try is not over until the body has been read as its format.
    /// </summary>
    private async Task<T?> TryAsync<T>(
        Uri address,
        string? body,
        Func<InputFile, T> read,
        CancellationToken cancellation
    )
        where T : class
    {
        string spool = Path.GetTempFileName();
        try
        {
            await using (FileStream stream = File.Create(spool))
                await _transport.SendAsync(address, body, stream, cancellation);
            using InputFile file = new(spool);
            return file.Length == 0 ? null : read(file);
        }
        catch (BadFileException exception)
        {
            string message = $"The reply from {FdsnTransport.Named(address)} is unusable. {exception.Message}";
            throw new FdsnException(FdsnFailure.Broken, message, exception);
        }
        finally
        {
            File.Delete(spool);
        }
    }
}
