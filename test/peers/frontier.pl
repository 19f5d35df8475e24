# `server` prints its port and serves. `client URL` calls a server and prints what it saw.
use strict;
use warnings;
use utf8;
use Frontier::Client;
use Frontier::Daemon;
use JSON::PP;

my ($role, $url) = @ARGV;
$| = 1;

# Frontier::Daemon serves from inside its constructor, so the port is told at the first accept.
package AnnouncingDaemon {
    our @ISA = ('Frontier::Daemon');
    my $announced;

    sub accept {
        my $self = shift;
        print $self->sockport, "\n" unless $announced++;
        return $self->SUPER::accept(@_);
    }
}

if ($role eq 'server') {
    # Frontier dies at writing a string object that is not ASCII, but writes the bare string well.
    my $writable = sub { ref $_ eq 'Frontier::RPC2::String' && $_->value =~ /[^ -~]/ ? $_->value : $_ };
    my $methods = { echo => sub { [map { $writable->() } @{ $_[0] }] }, refuse => sub { die "refused\n" } };
    AnnouncingDaemon->new(LocalAddr => '127.0.0.1', LocalPort => 0, use_objects => 1, methods => $methods);
    die "Cannot serve: $!";
}

my $client = Frontier::Client->new(url => $url);
my $values = [
    42, 0.5, $client->boolean(1), $client->string('0096'), 'café Мир <&>', $client->base64('AP8='),
    $client->date_time('20240309T11:05:07'), { list => [1] },
];
$client->call('record', $values);
my $echoed = $client->call('echo', $values);
my $fault = eval { $client->call('refuse') } // $@;
print encode_json({
    echoed => [map { ref($_) =~ /^Frontier/ ? $_->value : $_ } @$echoed],
    fault => $fault,
    help => $client->call('system.methodHelp', 'math.sum'),
});
