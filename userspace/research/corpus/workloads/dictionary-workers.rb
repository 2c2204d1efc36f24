# SPDX-License-Identifier: GPL-2.0-only
# A web service that loads a dictionary, and then forks workers that render and cache it.
require 'erb'
require 'json'
require 'rdoc'
require 'zlib'

text = Zlib::GzipReader.open('/usr/share/dictd/jargon.dict.dz', &:read)
entries = text.force_encoding('UTF-8').scrub.split(/\n\n(?=\S)/)
done, tell = IO.pipe
4.times do |worker|
  fork do
    cache = entries.sample(250, random: Random.new(worker)).to_h do |entry|
      document = RDoc::Markup.parse(entry.gsub(/^ +/, ''))
      page = document.accept(RDoc::Markup::ToHtml.new(RDoc::Options.new))
      [entry[/.*/], [document, JSON.generate(title: ERB::Util.h(entry[/.*/]), page: page)]]
    end
    tell.write '.'
    $stdin.read
    p cache.size
  end
  done.read 1
end

puts 'ready'
$stdout.flush
$stdin.read
