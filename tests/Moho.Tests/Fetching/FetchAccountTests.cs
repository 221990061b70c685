using System.Diagnostics.CodeAnalysis;
using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;

namespace Moho.Tests.Fetching;

public partial class FetchAccountTests() : FetchFixture(stations: 3, events: 2)
{
    private const string Password = "made up for this test";
    private const string Challenge = "Digest realm=\"FDSN\", nonce=\"abc123\", qop=\"auth\"";

    [Fact]
    public void Restricted_records_come_with_Digest_and_the_password_is_kept_nowhere()
    {
        Server.Behaviour = Restricted;
        Assert.Contains("pass --user", Fetch(1));
        Server.ForgetCalls();
        string printed = Fetch(0, Account(Password));
        Assert.Contains("6 fetched", printed);
        Assert.All(Server.Calls.Where(call => call.Authorization != ""), call =>
            Assert.Equal("/fdsnws/dataselect/1/queryauth", call.Path)
        );
        Assert.DoesNotContain(Password, printed);
        string[] files = Directory.GetFiles(Data, "*", SearchOption.AllDirectories);
        Assert.All(files, path => Assert.DoesNotContain(Password, File.ReadAllText(path)));
    }

    [Fact]
    public void A_wrong_password_is_tried_once()
    {
        Server.Behaviour = Restricted;
        Assert.Contains("Check --user and the password", Fetch(1, [.. Account("wrong"), "--connections", "1"]));
        Assert.Single(Server.Calls, call => call.Authorization != "");
    }

    [Fact]
    public void The_password_is_never_sent_in_the_clear()
    {
        Server.Misbehave("dataselect", (_, _) => FdsnReply.Unauthenticated("Basic realm=\"FDSN\""));
        Fetch(1, Account(Password));
        Assert.All(Server.Calls, call => Assert.Equal("", call.Authorization));
    }

    [Fact]
    public void Credentials_do_not_follow_a_redirect_to_another_server()
    {
        using FdsnTestServer other = new(Server.Centre) { Behaviour = Restricted };
        Server.Misbehave("dataselect", (call, _) =>
            Restricted(call, () => FdsnReply.Redirect(307, other.Url + call.Path))
        );
        Fetch(1, Account(Password));
        Assert.NotEmpty(other.Calls);
        Assert.All(other.Calls, call =>
            Assert.Equal(("POST", 6, ""), (call.Method, call.Lines.Length, call.Authorization))
        );
    }

    [Fact]
    public void A_password_among_the_arguments_is_refused_and_not_repeated()
    {
        Assert.DoesNotContain("secret", Fetch(2, "--service", Server.Url.Replace("//", "//me:secret@")));
        Assert.DoesNotContain("secret", Fetch(2, "--user", "me:secret"));
        Assert.Empty(Server.Calls);
    }

    private static FdsnReply Restricted(FdsnCall call, Func<FdsnReply> right)
    {
        if (call.Service != "dataselect")
            return right();
        if (!call.Path.EndsWith("queryauth", StringComparison.Ordinal))
            return FdsnReply.Error(403);
        return HasRightDigest(call) ? right() : FdsnReply.Unauthenticated(Challenge);
    }

    /// <summary>RFC 2617, section 3.2.2.</summary>
    [SuppressMessage("Security", "CA5351", Justification = "Data centres' Digest uses MD5.")]
    private static bool HasRightDigest(FdsnCall call)
    {
        static string Hash(string text) => Convert.ToHexStringLower(MD5.HashData(Encoding.UTF8.GetBytes(text)));

        MatchCollection parameters = Parameter().Matches(call.Authorization);
        string? Sent(string name) => parameters.FirstOrDefault(match => match.Groups[1].Value == name)?.Groups[2].Value;

        string account = Hash($"me:FDSN:{Password}");
        string request = Hash($"POST:{call.Path}");
        return Sent("response") == Hash($"{account}:abc123:{Sent("nc")}:{Sent("cnonce")}:auth:{request}");
    }

    [GeneratedRegex("(\\w+)=\"?([^\",]*)")]
    private static partial Regex Parameter();

    private string[] Account(string password) =>
        ["--user", "me", "--password-file", Folder.Write("password.txt", password + "\r\n")];
}
