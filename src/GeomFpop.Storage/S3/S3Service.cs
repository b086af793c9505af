using Amazon;
using Amazon.Runtime;
using Amazon.S3;

namespace GeomFpop.Storage.S3;

/// <summary>Makes the client of S3, or of a server that speaks its protocol, from AWS's usual variables.</summary>
internal static class S3Service
{
    /// <summary>Other servers ignore the region, but every request is signed for one.</summary>
    private const string DefaultRegion = "us-east-1";

    /// <param name="getVariable">Gives the value of an environment variable.</param>
    public static AmazonS3Client CreateClient(Func<string, string?> getVariable)
    {
        string? region = Variable("AWS_REGION") ?? Variable("AWS_DEFAULT_REGION");
        var config = new AmazonS3Config();
        if ((Variable("AWS_ENDPOINT_URL_S3") ?? Variable("AWS_ENDPOINT_URL")) is { } endpoint)
        {
            if (!Uri.TryCreate(endpoint, UriKind.Absolute, out Uri? url) || url.Scheme is not ("http" or "https"))
                throw new StoreException("AWS_ENDPOINT_URL is not a URL. Give one such as https://s3.example.org.");
            config.ServiceURL = endpoint;
            config.AuthenticationRegion = region ?? DefaultRegion;
            config.ForcePathStyle = true;
        }
        else if (region is not null)
        {
            config.RegionEndpoint = RegionEndpoint.GetBySystemName(region);
        }

        config.MaxErrorRetry = 0;

        // Many other servers do not know AWS's newer checksums, and what is stored has checksums of its own.
        config.RequestChecksumCalculation = RequestChecksumCalculation.WHEN_REQUIRED;
        config.ResponseChecksumValidation = ResponseChecksumValidation.WHEN_REQUIRED;
        try
        {
            if (Variable("AWS_ACCESS_KEY_ID") is not { } id || Variable("AWS_SECRET_ACCESS_KEY") is not { } secret)
                return new(config);
            return Variable("AWS_SESSION_TOKEN") is { } session ? new(id, secret, session, config) : new(id, secret, config);
        }
        catch (AmazonClientException)
        {
            throw new StoreException(
                "S3 needs a region or a server. Set AWS_REGION or AWS_ENDPOINT_URL, or check the profile in AWS_PROFILE.");
        }

        string? Variable(string name) => getVariable(name) is { Length: > 0 } value ? value : null;
    }
}
