# `server` prints its port and serves. `client URL` calls a server and prints what it saw.
use strict;
use warnings;
use utf8;
use Encode qw(encode_utf8);
use JSON::PP;
use RPC::XML qw(:types);
use RPC::XML::Client;
use RPC::XML::Server;

my ($role, $url) = @ARGV;
$| = 1;
$RPC::XML::ALLOW_NIL = 1;

if ($role eq 'server') {
    my $server = RPC::XML::Server->new(host => '127.0.0.1', port => 0, timeout => 1);
    ref $server or die $server;
    my $add = sub {
        my ($name, $signature, $code) = @_;
        $server->add_procedure({ name => $name, signature => [$signature], code => $code, help => "Help for $name." });
    };
    # Perl's scalars forget their types, so each echo names the one it gives back.
    for my $type (qw(int i8 double boolean string base64 dateTime.iso8601 array struct)) {
        my $class = 'RPC::XML::' . ($type eq 'dateTime.iso8601' ? 'datetime_iso8601' : $type);
        $add->("echo.$type", "$type $type", sub { ref $_[0] ? $_[0] : $class->new($_[0]) });
    }
    $add->('refuse', 'int', sub { RPC::XML::fault->new(7, 'refused') });
    print $server->port, "\n";
    $server->server_loop;
}

my $client = RPC::XML::Client->new($url);
$client->credentials('game', 'hero', encode_utf8('pä:ss'));
$client->compress_requests(1);
my $values = RPC::XML::array->new(
    RPC_INT(42), RPC_I8('9007199254740993'), RPC_DOUBLE(0.5), RPC_BOOLEAN(1), RPC_STRING('0096'),
    RPC_STRING('café Мир <&>'), RPC_NIL(), RPC_BASE64("\x00\xff" x 3000),
    RPC_DATETIME_ISO8601('2024-03-09T11:05:07Z'), RPC::XML::struct->new(list => [1]),
);
$client->send_request('record', $values);
my $echoed = $client->send_request('echo', $values);
ref $echoed or die $echoed;
my $fault = $client->send_request('refuse');
print encode_json({
    types => [map { $_->type } @$echoed],
    text => $echoed->[5]->value,
    fault => [$fault->code + 0, $fault->string],
    multicall => $client->simple_request('system.multicall', [{ methodName => 'echo', params => ['a'] }]),
    help => $client->simple_request('system.methodHelp', 'math.sum'),
});
