# `server ENCODING` prints its port and serves. `client URL ENCODING` calls a server and prints
# what it saw.
use strict;
use warnings;
use utf8;
use Encode qw(encode_utf8);
use HTTP::Daemon;
use HTTP::Response;
use JSON::PP;
use MIME::Base64;
use XML::RPC::Fast qw(rpcfault);

my $role = shift;
my $encoding = pop;
$| = 1;

if ($role eq 'server') {
    my $rpc = XML::RPC::Fast->new(undef, external_encoding => $encoding);
    my $daemon = HTTP::Daemon->new(LocalAddr => '127.0.0.1', LocalPort => 0) or die "Cannot serve: $!";
    print $daemon->sockport, "\n";
    while (my $connection = $daemon->accept) {
        my $request = $connection->get_request or next;
        my $xml = $rpc->receive($request->content, sub {
            my ($method, @params) = @_;
            return rpcfault(7, 'refused') if $method eq 'refuse';
            die "no code\n" if $method eq 'crash';
            return @params;
        });
        $connection->send_response(HTTP::Response->new(200, 'OK', ['Content-Type' => 'text/xml', Connection => 'close'], $xml));
        $connection->close;
    }
}

my $rpc = XML::RPC::Fast->new(shift, external_encoding => $encoding);
my @login = (headers => { Authorization => 'Basic ' . encode_base64(encode_utf8('hero:pä:ss'), '') });
my $values = [
    42, 0.5, sub { { boolean => 1 } }, 'café Мир <&>', sub { { base64 => 'AP8=' } },
    sub { { 'dateTime.iso8601' => '20240309T140507.000+0300' } }, { list => [1] },
];
$rpc->req(call => ['record', $values], @login);
my ($echoed) = $rpc->req(call => ['echo', $values], @login);
my $fault;
$rpc->req(call => ['refuse'], @login, cb => sub { $fault = $_[0]{fault} });
print encode_json({ text => $echoed->[3], date => "$echoed->[5]", fault => $fault });
