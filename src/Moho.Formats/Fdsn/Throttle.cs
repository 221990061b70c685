using System.Diagnostics;

namespace Moho.Formats.Fdsn;

/// <summary>The earliest time at which any of several workers may next do something.</summary>
internal sealed class Throttle
{
    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private TimeSpan _next;

    public void Pause(TimeSpan length)
    {
        lock (_clock)
        {
            TimeSpan end = _clock.Elapsed + length;
            if (end > _next)
                _next = end;
        }
    }

    /// <summary>Waits for a turn, and puts the next one so much later.</summary>
    public Task WaitAsync(TimeSpan spacing, CancellationToken cancellation)
    {
        lock (_clock)
        {
            TimeSpan now = _clock.Elapsed;
            TimeSpan turn = _next > now ? _next : now;
            _next = turn + spacing;
            return Task.Delay(turn - now, cancellation);
        }
    }
}
