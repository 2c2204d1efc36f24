%% SPDX-License-Identifier: GPL-2.0-only
%% A chat server: a process for each user, and an archive in ETS.
-module(chat).
-export([main/0]).

user(State = #{inbox := Inbox, unread := Unread}) ->
    receive
        {message, Message} ->
            user(State#{inbox := lists:sublist([Message | Inbox], 8), unread := Unread + 1})
    end.

main() ->
    Texts = lists:append([binary:split(element(2, file:read_file(Path)), <<"\n%\n">>, [global])
                          || Path <- filelib:wildcard("/usr/share/games/fortunes/[d-w]*.u8")]),
    Users = list_to_tuple([spawn(fun() -> user(#{id => Id, inbox => [], unread => 0,
                                                 name => "user" ++ integer_to_list(Id)}) end)
                           || Id <- lists:seq(1, 3000)]),
    Archive = ets:new(archive, [ordered_set]),
    [begin
         To = element(rand:uniform(3000), Users),
         Message = #{id => make_ref(), to => To, sent => os:system_time(microsecond),
                     body => binary:copy(Text), words => lists:sublist(binary:split(Text, <<" ">>, [global]), 5)},
         ets:insert(Archive, {{Round, erlang:phash2(Text)}, Message}),
         To ! {message, Message}
     end || Round <- [1, 2], Text <- Texts],
    {Document, _} = xmerl_scan:file("/usr/share/xml/iso-codes/iso_639-2.xml"),
    io:format("ready~n"),
    receive stop -> Document end.
