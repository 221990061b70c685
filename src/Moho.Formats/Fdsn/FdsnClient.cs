using System.Net;
using Moho.Formats.MiniSeed;
using Polly;
using Polly.Retry;

namespace Moho.Formats.Fdsn;

/// <param name="FirstWait">Before the first retry. Waits double from there, with jitter, up to a minute.</param>
/// <param name="Timeout">For a service to send anything more.</param>
internal sealed record Patience(int Retries, TimeSpan FirstWait, TimeSpan Timeout);

/// <summary>A data centre's three services (FDSN web service specifications 1.2). Failures that may pass are retried; the rest, and those that do not pass, are <see cref="FdsnException"/>.</summary>
/// <param name="onRetry">Told why a request is being sent again.</param>
internal sealed class FdsnClient(
    DataCentre centre,
    NetworkCredential? credential,
    Patience patience,
    Action<string> onRetry
) : IDisposable
{
    private readonly FdsnTransport _transport = new(centre, credential, patience.Timeout);

    public DataCentre Centre => centre;

    public bool HasAccount => credential is not null;

    /// <summary>Null for no data.</summary>
    public Task<StationDocument?> StationsAsync(StationQuery query, CancellationToken cancellation) =>
        RequestAsync(query.Address(centre), null, StationDocument.Read, patience.Retries, cancellation);

    public Task<EventDocument?> EventsAsync(EventQuery query, CancellationToken cancellation) =>
        RequestAsync(query.Address(centre), null, EventDocument.Read, patience.Retries, cancellation);

    /// <param name="lines">At least one: some services answer an empty list with all that they have.</param>
    /// <param name="canSplit">Whether the caller will ask again in parts, so that a broken reply is worth only one retry.</param>
    public async Task<IReadOnlyList<RawRecord>> WaveformsAsync(
        IReadOnlyList<WaveformQuery> lines,
        bool canSplit,
        CancellationToken cancellation
    )
    {
        ArgumentOutOfRangeException.ThrowIfZero(lines.Count);
        Uri address = centre.Address("dataselect", HasAccount ? "queryauth" : "query");
        return await RequestAsync(
            address,
            string.Concat(lines.Select(line => $"{line}\n")),
            RawRecord.ReadAll,
            canSplit ? 1 : patience.Retries,
            cancellation
        ) ?? [];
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
        int broken = 0;
        ResiliencePipeline retrying =
            patience.Retries == 0
                ? ResiliencePipeline.Empty
                : new ResiliencePipelineBuilder()
                    .AddRetry(
                        new RetryStrategyOptions
                        {
                            ShouldHandle = new PredicateBuilder().Handle<FdsnException>(error =>
                                error.Failure == FdsnFailure.Unavailable
                                || (error.Failure == FdsnFailure.Broken && broken++ < retriesIfBroken)
                            ),
                            MaxRetryAttempts = patience.Retries,
                            Delay = patience.FirstWait,
                            MaxDelay = TimeSpan.FromMinutes(1),
                            BackoffType = DelayBackoffType.Exponential,
                            UseJitter = true,
                            OnRetry = retry =>
                            {
                                onRetry(retry.Outcome.Exception!.Message);
                                return default;
                            },
                        }
                    )
                    .Build();
        return await retrying.ExecuteAsync(async token => await TryAsync(address, body, read, token), cancellation);
    }

    /// <summary>A body can end early without HTTP noticing, so a try is not over until the body has been read as its format.</summary>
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
            throw new FdsnException(
                FdsnFailure.Broken,
                $"The reply from {FdsnTransport.Named(address)} is unusable. {exception.Message}",
                exception
            );
        }
        finally
        {
            File.Delete(spool);
        }
    }
}
