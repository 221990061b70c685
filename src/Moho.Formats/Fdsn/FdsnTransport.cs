using System.Net;
using System.Net.Sockets;
using System.Text;
using Moho.Formats.Text;

namespace Moho.Formats.Fdsn;

/// <summary>One try at one request: redirects, authentication, and the meaning of each status.</summary>
internal sealed class FdsnTransport : IDisposable
{
    private const int MaxRedirects = 5,
        MaxMessageLength = 300;
    private const long MaxBodyLength = 256 << 20;

    /// <summary>EarthScope resets connections beyond ten new ones a second.</summary>
    private static readonly TimeSpan BetweenConnections = TimeSpan.FromMilliseconds(110),
        LongestPause = TimeSpan.FromMinutes(10);

    private readonly HttpClient _http;
    private readonly TimeSpan _timeout;
    private readonly Pace _connections = new(),
        _requests = new();

    /// <param name="credential">Used only for Digest, and only with this centre's host.</param>
    public FdsnTransport(DataCentre centre, NetworkCredential? credential, TimeSpan timeout)
    {
        CredentialCache credentials = [];
        Uri host = new(centre.Root, "/"),
            secure = new UriBuilder(host) { Scheme = "https", Port = host.IsDefaultPort ? -1 : host.Port }.Uri;
        foreach (Uri own in credential is null ? [] : new[] { host, secure }.Distinct())
            credentials.Add(own, "Digest", credential!);

        // The handler's own redirects would turn a POST into a GET.
        SocketsHttpHandler handler = new()
        {
            AllowAutoRedirect = false,
            AutomaticDecompression = DecompressionMethods.GZip,
            Credentials = credentials,
            UseProxy = !host.IsLoopback,
            ConnectCallback = ConnectAsync,
        };
        (_http, _timeout) = (new(handler) { Timeout = Timeout.InfiniteTimeSpan }, timeout);
        _http.DefaultRequestHeaders.UserAgent.Add(
            new("Moho", typeof(FdsnTransport).Assembly.GetName().Version!.ToString(3))
        );
    }

    /// <summary>Copies the reply's body, which is empty for no data.</summary>
    /// <param name="body">Null for a GET.</param>
    public async Task SendAsync(Uri address, string? body, Stream destination, CancellationToken cancellation)
    {
        await _requests.WaitAsync(TimeSpan.Zero, cancellation);
        using CancellationTokenSource silence = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        try
        {
            for (int redirects = 0; redirects <= MaxRedirects; redirects++)
            {
                silence.CancelAfter(_timeout);
                using HttpRequestMessage request = new(body is null ? HttpMethod.Get : HttpMethod.Post, address)
                {
                    Content = body is null ? null : new StringContent(body, Encoding.ASCII, "text/plain"),
                };
                using HttpResponseMessage response = await _http.SendAsync(
                    request,
                    HttpCompletionOption.ResponseHeadersRead,
                    silence.Token
                );
                if (
                    response is
                    {
                        StatusCode: >= HttpStatusCode.MovedPermanently and <= HttpStatusCode.PermanentRedirect,
                        Headers.Location: { } location
                    }
                )
                {
                    address = Redirected(address, new(address, location));
                    continue;
                }

                await using Stream content = await response.Content.ReadAsStreamAsync(silence.Token);
                if (response.StatusCode is not (HttpStatusCode.OK or HttpStatusCode.NoContent))
                    throw await FailureAsync(address, response, content, silence.Token);
                await CopyAsync(address, content, destination, silence);
                return;
            }

            throw new FdsnException(
                FdsnFailure.NoService,
                $"{Named(address)} redirects more than {MaxRedirects} times."
            );
        }
        catch (OperationCanceledException exception) when (!cancellation.IsCancellationRequested)
        {
            throw new FdsnException(
                FdsnFailure.Broken,
                $"{Named(address)} sent nothing for {_timeout.TotalSeconds} s (--timeout).",
                exception
            );
        }
        catch (HttpRequestException exception)
        {
            bool unreachable =
                exception.HttpRequestError
                is HttpRequestError.NameResolutionError
                    or HttpRequestError.ConnectionError
                    or HttpRequestError.SecureConnectionError
                    or HttpRequestError.ProxyTunnelError;
            throw new FdsnException(
                unreachable ? FdsnFailure.Unavailable : FdsnFailure.Broken,
                $"{Named(address)} {(unreachable ? "cannot be reached" : "broke off")}: {exception.GetBaseException().Message.TrimEnd('.')}.",
                exception
            );
        }
    }

    public void Dispose() => _http.Dispose();

    public static string Named(Uri address) =>
        address.GetComponents(UriComponents.SchemeAndServer | UriComponents.Path, UriFormat.UriEscaped);

    private static Uri Redirected(Uri from, Uri to) =>
        to.Scheme == "https" || to.Scheme == from.Scheme
            ? to
            : throw new FdsnException(
                FdsnFailure.NoService,
                $"{Named(from)} redirects to {Named(to)}, which is not https. Give that address yourself if you trust it."
            );

    private async Task CopyAsync(Uri address, Stream content, Stream destination, CancellationTokenSource silence)
    {
        byte[] buffer = new byte[1 << 16];
        while (true)
        {
            silence.CancelAfter(_timeout);
            int read;
            try
            {
                read = await content.ReadAsync(buffer, silence.Token);
            }
            catch (Exception exception) when (exception is IOException or InvalidDataException)
            {
                throw new FdsnException(
                    FdsnFailure.Broken,
                    $"The reply from {Named(address)} was cut short.",
                    exception
                );
            }

            if (read == 0)
                return;
            if (destination.Position + read > MaxBodyLength)
            {
                throw new FdsnException(
                    FdsnFailure.TooLarge,
                    $"The reply from {Named(address)} is over {MaxBodyLength >> 20} MB."
                );
            }
            destination.Write(buffer, 0, read);
        }
    }

    private async Task<FdsnException> FailureAsync(
        Uri address,
        HttpResponseMessage response,
        Stream content,
        CancellationToken cancellation
    )
    {
        // A request to slow down holds for every connection.
        if (
            response.Headers.RetryAfter is { } after
            && (after.Delta ?? after.Date - DateTimeOffset.UtcNow) is { } pause
        )
        {
            _requests.Pause(pause < LongestPause ? pause : LongestPause);
        }

        var (failure, advice) = (int)response.StatusCode switch
        {
            400 => (FdsnFailure.Rejected, ""),
            401 => (FdsnFailure.Unauthenticated, " Check --user and the password."),
            403 => (FdsnFailure.Forbidden, " The data are restricted: pass --user with an account that may have them."),
            413 or 414 => (FdsnFailure.TooLarge, ""),
            429 or 503 => (FdsnFailure.Unavailable, ""),
            408 or (>= 500 and not 501) => (FdsnFailure.Broken, ""),
            _ => (FdsnFailure.NoService, " Check the address, and that the centre runs this service."),
        };
        string said =
            response.Content.Headers.ContentType?.MediaType == "text/html"
                ? ""
                : await FirstWordsAsync(content, cancellation);
        return new(
            failure,
            $"{Named(address)} answered {(int)response.StatusCode}{(said == "" ? "" : $" ({said})")}.{advice}"
        );
    }

    /// <summary>An error's text up to the usage notes that the specification has follow it, on one line and safe for a terminal.</summary>
    private static async Task<string> FirstWordsAsync(Stream content, CancellationToken cancellation)
    {
        byte[] head = new byte[MaxMessageLength];
        try
        {
            int length = await content.ReadAtLeastAsync(head, head.Length, throwOnEndOfStream: false, cancellation);
            string text = TextFile.Decode(head.AsSpan(0, length)).Split("Usage details")[0];
            return string.Join(
                ' ',
                string.Concat(text.Select(letter => char.IsControl(letter) ? ' ' : letter))
                    .Split(' ', StringSplitOptions.RemoveEmptyEntries)
            );
        }
        catch (Exception exception) when (exception is IOException or InvalidDataException)
        {
            return "";
        }
    }

    private async ValueTask<Stream> ConnectAsync(SocketsHttpConnectionContext context, CancellationToken cancellation)
    {
        await _connections.WaitAsync(BetweenConnections, cancellation);
        Socket socket = new(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        try
        {
            await socket.ConnectAsync(context.DnsEndPoint, cancellation);
            return new NetworkStream(socket, ownsSocket: true);
        }
        catch
        {
            socket.Dispose();
            throw;
        }
    }
}
