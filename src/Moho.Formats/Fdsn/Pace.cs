using System.Diagnostics;

namespace Moho.Formats.Fdsn;

/// <summary>The earliest time at which any of several workers may next do something.</summary>
internal sealed class Pace
{
    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private TimeSpan _next;

    public void Pause(TimeSpan length)
    {
        lock (_clock)
            _next = TimeSpan.FromTicks(Math.Max(_next.Ticks, (_clock.Elapsed + length).Ticks));
    }

    /// <summary>Waits for a turn, and puts the next one so much later.</summary>
    public Task WaitAsync(TimeSpan spacing, CancellationToken cancellation)
    {
        lock (_clock)
        {
            TimeSpan now = _clock.Elapsed,
                turn = _next > now ? _next : now;
            _next = turn + spacing;
            return Task.Delay(turn - now, cancellation);
        }
    }
}
