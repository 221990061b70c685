using System.Net;
using System.Net.Http.Headers;
using System.Net.Sockets;
using System.Text;
using Moho.Formats.Text;

namespace Moho.Formats.Fdsn;

/// <summary>One try at one request: redirects, authentication, and the meaning of each status.</summary>
internal sealed class FdsnTransport : IDisposable
{
    private const int MaxRedirects = 5;
    private const int MaxMessageLength = 300;
    private const long MaxBodyLength = 256 << 20;
    private const string Restricted = " The data are restricted: pass --user with an account that may have them.";

    /// <summary>EarthScope resets connections beyond ten new ones a second.</summary>
    private static readonly TimeSpan BetweenConnections = TimeSpan.FromMilliseconds(110);

    /// <summary>That a service may ask for.</summary>
    private static readonly TimeSpan LongestPause = TimeSpan.FromMinutes(10);

    private readonly HttpClient _http;
    private readonly CredentialCache _logins;
    private readonly bool _hasAccount;
    private readonly TimeSpan _timeout;
    private readonly Throttle _connections = new();
    private readonly Throttle _requests = new();

    /// <param name="credential">Used only for Digest, and only with this centre's host.</param>
    public FdsnTransport(DataCentre centre, NetworkCredential? credential, TimeSpan timeout)
    {
        Uri host = new(centre.Root, "/");
        _logins = DigestOnly(host, credential);
        _hasAccount = credential is not null;

        // The handler's own redirects would turn a POST into a GET.
        SocketsHttpHandler handler = new()
        {
            AllowAutoRedirect = false,
            AutomaticDecompression = DecompressionMethods.GZip,
            Credentials = _logins,
            UseProxy = !host.IsLoopback,
            ConnectCallback = ConnectAsync,
        };
        _http = new(handler) { Timeout = Timeout.InfiniteTimeSpan };
        _timeout = timeout;
        string version = typeof(FdsnTransport).Assembly.GetName().Version!.ToString(3);
        _http.DefaultRequestHeaders.UserAgent.Add(new("Moho", version));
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
                Uri? redirect = await ExchangeAsync(address, body, destination, silence);
                if (redirect is null)
                    return;
                address = redirect;
            }

            string message = $"{Named(address)} redirects more than {MaxRedirects} times.";
            throw new FdsnException(FdsnFailure.NoService, message);
        }
        catch (OperationCanceledException exception) when (!cancellation.IsCancellationRequested)
        {
            string message = $"{Named(address)} sent nothing for {_timeout.TotalSeconds} s (--timeout).";
            throw new FdsnException(FdsnFailure.Broken, message, exception);
        }
        catch (HttpRequestException exception)
        {
            throw ConnectionFailure(address, exception);
        }
    }

    public void Dispose() => _http.Dispose();

    /// <summary>An address as a message gives it: without its query.</summary>
    public static string Named(Uri address) =>
        address.GetComponents(UriComponents.SchemeAndServer | UriComponents.Path, UriFormat.UriEscaped);

    /// <summary>For the host as it was given, and for the same host by https, to which it may redirect.</summary>
    private static CredentialCache DigestOnly(Uri host, NetworkCredential? credential)
    {
        CredentialCache credentials = [];
        if (credential is null)
            return credentials;
        credentials.Add(host, "Digest", credential);
        Uri secure = new UriBuilder(host) { Scheme = "https", Port = host.IsDefaultPort ? -1 : host.Port }.Uri;
        if (secure != host)
            credentials.Add(secure, "Digest", credential);
        return credentials;
    }

    /// <summary>
    /// Sends the request to one address. Returns where that redirects to, or null once the body is copied.
    /// </summary>
    /// <param name="silence">Cancelled when the service has sent nothing for too long.</param>
    private async Task<Uri?> ExchangeAsync(
        Uri address,
        string? body,
        Stream destination,
        CancellationTokenSource silence
    )
    {
        silence.CancelAfter(_timeout);
        using HttpRequestMessage request = new(body is null ? HttpMethod.Get : HttpMethod.Post, address);
        if (body is not null)
            request.Content = new StringContent(body, Encoding.ASCII, "text/plain");
        using HttpResponseMessage response = await _http.SendAsync(
            request,
            HttpCompletionOption.ResponseHeadersRead,
            silence.Token
        );
        HttpStatusCode status = response.StatusCode;
        bool isRedirect = status is >= HttpStatusCode.MovedPermanently and <= HttpStatusCode.PermanentRedirect;
        if (isRedirect && response.Headers.Location is { } location)
            return CheckedRedirect(address, new(address, location));

        await using Stream content = await response.Content.ReadAsStreamAsync(silence.Token);
        if (status is not (HttpStatusCode.OK or HttpStatusCode.NoContent))
        {
            PauseIfAsked(response);
            throw await RefusalAsync(address, response, content, silence.Token);
        }
        await CopyAsync(address, content, destination, silence);
        return null;
    }

    private static Uri CheckedRedirect(Uri from, Uri to)
    {
        if (to.Scheme == "https" || to.Scheme == from.Scheme)
            return to;
        throw new FdsnException(
            FdsnFailure.NoService,
            $"{Named(from)} redirects to {Named(to)}, which is not https. Give that address yourself if you trust it."
        );
    }

    private static FdsnException ConnectionFailure(Uri address, HttpRequestException exception)
    {
        bool unreachable =
            exception.HttpRequestError
            is HttpRequestError.NameResolutionError
                or HttpRequestError.ConnectionError
                or HttpRequestError.SecureConnectionError
                or HttpRequestError.ProxyTunnelError;
        string cause = exception.GetBaseException().Message.TrimEnd('.');
        return unreachable
            ? new(FdsnFailure.Unavailable, $"{Named(address)} cannot be reached: {cause}.", exception)
            : new(FdsnFailure.Broken, $"{Named(address)} broke off: {cause}.", exception);
    }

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
                string message = $"The reply from {Named(address)} was cut short.";
                throw new FdsnException(FdsnFailure.Broken, message, exception);
            }

            if (read == 0)
                return;
            if (destination.Position + read > MaxBodyLength)
            {
                string message = $"The reply from {Named(address)} is over {MaxBodyLength >> 20} MB.";
                throw new FdsnException(FdsnFailure.TooLarge, message);
            }
            destination.Write(buffer, 0, read);
        }
    }

    /// <summary>A request to slow down holds for every connection.</summary>
    private void PauseIfAsked(HttpResponseMessage response)
    {
        RetryConditionHeaderValue? retryAfter = response.Headers.RetryAfter;
        TimeSpan? asked = retryAfter?.Delta ?? (retryAfter?.Date - DateTimeOffset.UtcNow);
        if (asked is { } pause)
            _requests.Pause(pause < LongestPause ? pause : LongestPause);
    }

    private async Task<FdsnException> RefusalAsync(
        Uri address,
        HttpResponseMessage response,
        Stream content,
        CancellationToken cancellation
    )
    {
        int status = (int)response.StatusCode;
        var (failure, advice) = status switch
        {
            400 => (FdsnFailure.Rejected, ""),
            401 => WhyNoLogin(address, response),
            403 => (FdsnFailure.Forbidden, Restricted),
            413 or 414 => (FdsnFailure.TooLarge, ""),
            429 or 503 => (FdsnFailure.Unavailable, ""),
            408 or (>= 500 and not 501) => (FdsnFailure.Broken, ""),
            _ => (FdsnFailure.NoService, " Check the address, and that the centre runs this service."),
        };
        bool isWebPage = response.Content.Headers.ContentType?.MediaType == "text/html";
        string said = isWebPage ? "" : await FirstWordsAsync(content, cancellation);
        string quotation = said == "" ? "" : $" ({said})";
        return new(failure, $"{Named(address)} answered {status}{quotation}.{advice}");
    }

    /// <summary>The password is at fault only if it was tried.</summary>
    private (FdsnFailure Failure, string Advice) WhyNoLogin(Uri address, HttpResponseMessage response)
    {
        if (!_hasAccount)
            return (FdsnFailure.Forbidden, Restricted);
        if (_logins.GetCredential(address, "Digest") is null)
        {
            string host = address.GetComponents(UriComponents.SchemeAndServer, UriFormat.UriEscaped);
            string advice =
                " The request was redirected there, and Moho logs in only at the host that you named. "
                + $"If you trust it, pass --service {host}.";
            return (FdsnFailure.Forbidden, advice);
        }

        HttpHeaderValueCollection<AuthenticationHeaderValue> ways = response.Headers.WwwAuthenticate;
        bool takesDigest = ways.Any(way => way.Scheme.Equals("Digest", StringComparison.OrdinalIgnoreCase));
        return ways.Count == 0 || takesDigest
            ? (FdsnFailure.Unauthenticated, " Check --user and the password.")
            : (FdsnFailure.Unauthenticated, " It does not offer HTTP Digest, the only login that Moho uses.");
    }

    /// <summary>
    /// An error's text up to the usage notes that the specification has follow it, on one line and safe for a
    /// terminal.
    /// </summary>
    private static async Task<string> FirstWordsAsync(Stream content, CancellationToken cancellation)
    {
        byte[] head = new byte[MaxMessageLength];
        try
        {
            int length = await content.ReadAtLeastAsync(head, head.Length, throwOnEndOfStream: false, cancellation);
            string text = TextFile.Decode(head.AsSpan(0, length)).Split("Usage details")[0];
            string printable = string.Concat(text.Select(letter => char.IsControl(letter) ? ' ' : letter));
            return string.Join(' ', printable.Split(' ', StringSplitOptions.RemoveEmptyEntries));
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
